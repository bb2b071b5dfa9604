import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../../support/cli.js";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../support/operator.js";

const JOURNAL =
  "select action, proposal_id, before, after, note from setoff.journal where subject = 'proposal' order by id";

it("the journal has each step of a proposal and each payment file, and nothing of a dry run", async () => {
  const { operator, command } = await ledgerWith([...TRIANGLE, ...invoicesOf("4 D E 100")]);
  await operator.setLimits([{ company: "B", name: "Bravo", iban: "DE89370400440532013000" }]);
  await operator.run(EVERYTHING);
  await operator.decide(1, "cancelled");
  await operator.run(EVERYTHING);
  await operator.run(EVERYTHING);
  await operator.decide(3, "published");
  await operator.withdraw({ id: 3, companies: ["D"], note: "objects" });
  const rehearsed = await command("proposals", "confirm", 4, "--dry-run");
  const real = await command("proposals", "confirm", 4, "--note", "agreed");
  expect(rehearsed.stdout).toBe(`${real.stdout}This was a dry run: nothing was stored.\n`);
  const funder = ["--funder-name", "Fund", "--funder-iban", "IT60X0542811101000000123456"];
  expect((await command("proposals", "export", 4, ...funder, "--out", join(import.meta.filename, "out"))).code).toBe(1);
  await command("proposals", "export", 4, ...funder, "--out", scratchFolder());

  const was = (status) => ({ status });
  const all = { status: "proposed", currency: "EUR", settlement: "271.00", financing: "21.00" };
  const triangle = { currency: "EUR", settlement: "270.00", financing: "20.00" };
  expect((await operator.query(JOURNAL))[0].map(Object.values)).toEqual([
    ["run", 1, null, all, null],
    ["cancel", 1, was("proposed"), was("cancelled"), null],
    ["run", 2, null, all, null],
    ["run", 2, was("proposed"), was("superseded"), "by run 3"],
    ["run", 3, null, all, null],
    ["publish", 3, was("proposed"), was("published"), null],
    ["withdraw", 3, was("published"), was("superseded"), "by a withdrawal (run 4)"],
    ["withdraw", 4, null, { status: "published", ...triangle }, "objects"],
    ["confirm", 4, was("published"), { status: "confirmed", ...triangle }, "agreed"],
    ["export", 4, null, { payment_file: "proposal-4-payouts.pain.001.xml", payments: 1, total: "10.00" }, null],
  ]);
});

it("a confirmation whose payouts differ from its loans keeps nothing", async () => {
  const { operator, rows } = await ledgerWith(TRIANGLE);
  await operator.run(EVERYTHING);
  await operator.query(
    "alter table proposal_positions disable trigger append_only",
    "update proposal_positions set collects = collects + 1 where net_position > 0",
  );
  await expect(operator.decide(1, "confirmed")).rejects.toMatchObject({ code: "proposal_unbalanced" });
  expect(await rows("select sum(open_amount) from setoff.invoices")).toEqual(["270.00"]);
});
