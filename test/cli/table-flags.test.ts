import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { writeFiles } from "../feeds/support/reading.js";
import { ubl } from "../feeds/support/samples.js";
import { setoff } from "../support/cli.js";

const INVOICES = "id,debtor,creditor,amount,currency\n1,A,B,100.00,EUR\n2,B,A,40.00,EUR\n3,A,B,9.00,USD\n";

function commandsOn(files) {
  const cwd = writeFiles({ "a.csv": INVOICES, ...files });
  return { cwd, run: (...args) => setoff(args, { cwd, env: { SETOFF_HOME: join(cwd, "home") } }) };
}

it("--expect-total keeps a table that differs out of the ledger", { tags: "slow" }, async () => {
  const { run } = commandsOn({ "paid.csv": "invoice,amount\n1,30.00\n" });
  const ingest = (dollars) => run("ingest", "a.csv", "--expect-total", "140.00 EUR", "--expect-total", dollars);
  const refused = await ingest("90.00 USD");
  expect(refused.code).not.toBe(0);
  expect(refused.stdout + refused.stderr).toContain("9.00 USD, not to the expected 90.00 USD");
  expect((await ingest("9.00 USD")).stdout).toContain("3 added");
  expect((await run("payments", "import", "paid.csv", "--expect-total", "3.00 EUR")).stderr).toContain(
    "30.00 EUR, not",
  );
  expect((await ingest("9")).code).toBe(2);
});

it("--expect-total is not saved in a profile, and does not pass for want of a table", async () => {
  const { cwd, run } = commandsOn({ "a.xml": ubl() });
  await run("inspect", "a.csv", "--decimal", "point", "--expect-total", "140 EUR", "--save-profile", "p.json");
  expect(JSON.parse(readFileSync(join(cwd, "p.json"), "utf8"))).toEqual({ decimal: "point" });
  const unchecked = await run("inspect", "a.xml", "--expect-total", "119.00 EUR");
  expect([unchecked.code, unchecked.stdout]).toEqual([3, expect.stringContaining("no table to add up")]);
});

it("--limits-sheet chooses among a workbook's limits, and is the flag that is advised", async () => {
  const sheet = (name, limit) => ({
    sheet: name,
    data: [
      ["Company", "Limit"],
      ["A", limit],
    ],
  });
  const { run } = commandsOn({ "l.xlsx": await writeExcelFile([sheet("Old", 0), sheet("New", 60)]).toBuffer() });
  const solve = (...more) => run("solve", "a.csv", "--budget", "100", "--limits", "l.xlsx", "--json", ...more);
  expect((await solve()).stderr).toContain("--limits-sheet NAME");
  expect((await solve("--limits-sheet", "New")).stdout).toContain('"settlement": "140.00"');
  expect((await solve("--limits-sheet", "Old")).stdout).not.toContain('"settlement": "140.00"');
});
