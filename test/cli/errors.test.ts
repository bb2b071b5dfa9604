import { expect, it } from "vitest";
import { setoff } from "../support/cli.js";
import { EVERYTHING, ledgerWith, TRIANGLE } from "../support/operator.js";

it("a failure under --json prints its code and facts, beside the text and its advice", async () => {
  const { operator, command } = await ledgerWith(TRIANGLE);
  await operator.run(EVERYTHING);
  await operator.dispute("2", true);
  const { code, stderr, json } = await command("proposals", "confirm", 1, "--json");
  expect([code, stderr]).toEqual([1, `setoff: ${json().error.message}\n`]);
  expect(json().error).toMatchObject({
    code: "proposal_outdated",
    message: expect.stringMatching(/\nTo solve again around them: setoff proposals withdraw 1 --changed$/),
    proposal_id: 1,
    invoices: [{ invoice_id: 2, number: "2", reason: "disputed" }],
  });
});

it("wrong usage is an error document only under --json", async () => {
  const [asJson, asText] = [await setoff(["run", "--nonsense", "--json"]), await setoff(["run", "--nonsense"])];
  expect([asJson.code, asJson.json()]).toEqual([
    2,
    { error: { code: "invalid_usage", message: "unknown option '--nonsense'" } },
  ]);
  expect(asText).toMatchObject({ code: 2, stdout: "", stderr: asJson.stderr });
});

it("an error keeps its code from a night's process to the scheduler's", async () => {
  const env = { DATABASE_URL: "postgres://setoff@/setoff?host=/no/such/folder" };
  const { code, json } = await setoff(["schedule", "--once", "--inclusion", "1", "--json"], { env });
  expect([code, json().error.code]).toEqual([1, "ledger_unreachable"]);
});
