import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { solve } from "../../../../dist/index.js";
import { scratchFolder, setoff } from "../../../support/cli.js";
import { invoicesOf, ledgerWith } from "../../../support/operator.js";

const MOST = { goal: { inclusion: 1 }, partial: true };

function fileOf(...lines) {
  const path = join(scratchFolder(), "table.csv");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

it("a limit under an alias holds for its company, and the lower of two holds", async () => {
  const { operator, command } = await ledgerWith(invoicesOf("1 Aold B 500000"));
  await command("aliases", "import", fileOf("alias,company", "Aold,A"));
  const lent = async (...rows) =>
    (await operator.run(MOST, { limits: { file: fileOf("company,limit", ...rows) } }))[0].financing;
  expect(await lent("Aold,100.00")).toBe(10000n);
  expect(await lent("Aold,100.00", "A,300.00")).toBe(10000n);
  expect(await lent("Aold,300.00", "A,200.00")).toBe(20000n);
});

it("a row that matches no company is named, and caps another spelling without ever raising its limit", async () => {
  const { operator, command } = await ledgerWith(invoicesOf("1 Bolt A 100000"));
  const file = fileOf("company,limit", "BOLT,100", "Nobody,5");
  const unmatched = [
    { source: file, place: "line 2", company: "BOLT", near_matches: ["Bolt"], caps: ["Bolt"] },
    { source: file, place: "line 3", company: "Nobody", near_matches: [], caps: [] },
  ];
  const flags = ["--inclusion", "1", "--limits", file, "--json"];
  const invoices = fileOf("id,debtor,creditor,amount", "1,Bolt,A,1000.00");
  for (const { code, stderr, json } of [await command("run", ...flags), await setoff(["solve", invoices, ...flags])]) {
    expect([code, json().proposals[0].financing, json().unmatched_limits]).toEqual([3, "0.00", unmatched]);
    expect(stderr).toContain("line 2: BOLT matches no company. Did you mean Bolt?");
  }
  const traced = await command("frontier", "--inclusions", "100%", "--limits", file, "--json");
  expect(traced.json()).toMatchObject({
    unmatched_limits: unmatched,
    frontiers: [{ points: [{ financing: "0.00" }] }],
  });

  const lent = async (limits) => (await operator.run(MOST, { limits }))[0].financing;
  expect(await lent({ file, defaultLimit: "7" })).toBe(700n);
  expect(await lent({ file: fileOf("company,limit", "BOLT,100", "Bolt,") })).toBe(100000n);
  await operator.query("insert into companies (code) values ('BOLT')");
  expect(await lent({ file })).toBe(10000n);
});

it("the library names a limit that matches no company", async () => {
  const invoices = [{ id: "1", debtor: "Bolt", creditor: "A", amount: "1000.00" }];
  const [{ unmatchedLimits }] = await solve(invoices, { inclusion: 1, limits: { BOLT: "100", A: "1" } });
  expect(unmatchedLimits).toEqual([{ company: "BOLT", nearMatches: ["Bolt"] }]);
});

it("borrowers with a limit only in another currency are named by the run, a withdrawal and the report", async () => {
  const { operator, command } = await ledgerWith(
    invoicesOf(...["A", "B", "C", "D"].map((debtor, at) => `${at} ${debtor} Z ${at + 1}000 USD`)),
  );
  await operator.setLimits([{ company: "A", limit: 100, currency: "EUR" }]);
  const file = fileOf("company,limit,currency", "B,1,EUR", "C,1,EUR", "C,30,USD");
  const { proposals } = (await command("run", "--inclusion", 1, "--limits", file, "--json")).json();
  const borrowers = [
    { company: "B", loan: "20.00" },
    { company: "A", loan: "10.00" },
  ];
  expect(proposals[0].unlimited_loans).toEqual({ total: "30.00", borrowers });
  expect((await command("proposals", "withdraw", 1, "--company", "A")).stdout).toMatch(
    /20.00 USD is lent with NO LIMIT.*\n.*\n +B +20.00 USD/,
  );
  const out = join(scratchFolder(), "report.html");
  await command("report", 1, "--no-frontier", "--out", out);
  expect(readFileSync(out, "utf8")).toMatch(/30\.00\sUSD is lent with no limit .* B \(20\.00\), A \(10\.00\)/);
  expect((await operator.run(MOST, { limits: { defaultLimit: "50" } }))[0].unlimitedLoans).toEqual([]);
});
