import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readCompanies } from "../../src/app/companies/companies.js";
import { bufferSource } from "../../src/feeds/tables/source.js";
import { scratchFolder, setoff } from "../support/cli.js";

it("saves a sender's options as a profile, and says how the table was read", async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "a.csv"),
    "Invoice,Customer,Amount,Status,Extra\n1,Ash,9.00,Zork,1.00\n2,ASH,1.00,Zork,0.50\n",
  );
  const flags = ["--receivables-of", "Me", "--words", "Zork=open", "--ignore-columns", "Extra"];
  const inspected = await setoff(["inspect", "a.csv", ...flags, "--save-profile", "me.json"], { cwd });
  expect(inspected.stderr).toMatch(/debtor = Customer.*\n {2}ignored: Extra\n {2}owed in all: 10.00 EUR/);
  expect(inspected.stdout).toContain('"Ash" and "ASH"');
  const solved = await setoff(["solve", "a.csv", "--profile", "me.json", "--inclusion", "1", "--json"], { cwd });
  expect(solved.json()).toMatchObject({
    input: { added: 2, notes: [{ outcome: "warning", reason: expect.stringContaining('"Ash" and "ASH"') }] },
    tables: [{ ignored: ["Extra"], totals: { EUR: "10.00" } }],
  });
});

it("names the columns that an import ignored", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "c.csv"), "company,Overdraft\nAsh,5.00\n");
  const imported = await setoff(["companies", "import", "c.csv", "--json"], { cwd, env: { SETOFF_HOME: cwd } });
  expect(imported.json().tables).toMatchObject([{ columns: { company: "company" }, ignored: ["Overdraft"] }]);
});

it("reads the usual other names of an import's columns", async () => {
  const table = "Company,Credit line,IBAN number\nAsh,5.00,DE89370400440532013000\n";
  const { rows } = await readCompanies(bufferSource("table", Buffer.from(table)), {});
  expect(rows).toMatchObject([{ limit: { amount: 500n }, details: { iban: "DE89370400440532013000" } }]);
});
