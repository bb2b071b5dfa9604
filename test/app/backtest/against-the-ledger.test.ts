import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addDays } from "../../../src/domain/dates.js";
import { scratchFolder, setoff } from "../../support/cli.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

const NIGHTS = [0, 1, 2, 3, 4].map((day) => addDays("2026-01-01", day));
const LOAN_DAYS = 2;

it("settles the same invoices as the ledger does on the same nights", { tags: "slow" }, async () => {
  const cwd = scratchFolder();
  const { env } = await freshStores(BACK_ENDS.at(-1));
  const command = async (...args) => {
    const { code, stderr, json } = await setoff([...args.map(String), "--json"], { env, cwd });
    expect(code, stderr).toBe(0);
    return json();
  };
  const [header, ...generated] = (await setoff(["generate", "--invoices", "60", "--days", "5"])).stdout
    .trim()
    .split("\n");
  // Short terms, so that invoices fall due within the five nights.
  const rows = generated.map((row) => row.split(",").slice(0, 5)).map((cells) => [...cells, addDays(cells[4], 3)]);
  const save = (name, some) => writeFileSync(join(cwd, name), [header, ...some].join("\n"));
  save("all.csv", rows);
  const [goal, limit, cap] = [
    ["--hurdle", 1.2],
    ["--default-limit", 500],
    ["--max-exposure", 1000],
  ];
  const replay = async (...caps) => {
    await command("backtest", "all.csv", ...goal, ...caps, "--loan-days", LOAN_DAYS, "--out", "out.csv");
    const lines = readFileSync(join(cwd, "out.csv"), "utf8").trim().split("\n").slice(1);
    return lines.map((line) => `${line.slice(-10)} ${line.split(",")[0]}`).sort();
  };

  const [proposals, played] = [[], []];
  for (const [index, night] of NIGHTS.entries()) {
    save(
      "day.csv",
      rows.filter((cells) => cells[4] === night),
    );
    await command("ingest", "day.csv");
    const due = proposals[index - LOAN_DAYS];
    if (Number(due?.financing) > 0) await command("loans", "repay", due.id);
    const [proposal] = (await command("run", ...goal, ...limit, ...cap, "--due-from", addDays(night, 1))).proposals;
    proposals.push(proposal);
    if (proposal.invoices === 0) continue;
    await command("proposals", "confirm", proposal.id);
    const settled = await command(
      "sql",
      `select number from setoff.proposal_invoices where proposal_id = ${proposal.id}`,
    );
    played.push(...settled.map(({ number }) => `${night} ${number}`));
  }

  expect(await replay(...limit, ...cap)).toEqual(played.sort());
  // Each of the two made a difference.
  expect(await replay(...limit)).not.toEqual(played);
  expect(await replay(...cap)).not.toEqual(played);
});
