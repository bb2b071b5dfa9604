import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { queryLedger } from "../../src/app/upkeep/query-ledger.js";
import { COMPANIES_CSV, TRIANGLE_CSV, workplace } from "../app/reports/small-ledger.js";
import { call } from "../support/context.js";
import { BACK_ENDS, freshStores, hasServers, runSql } from "../support/stores.js";
import { MANUAL, queryUnder } from "./sql-manual.js";

const LATER_CSV = `id,debtor,creditor,amount,due_date
2026/4,ALFA,BRAVO,500.00,2001-01-01
2026/5,CHARLIE,ALFA,350.00,2999-01-01
2026/6,DELTA,CHARLIE,400.00,
2026/7,DELTA,ALFA,lots,
`;

/** Proposal 1 is confirmed and 100.00 of its loan repaid; proposal 2 is open; a third run failed. */
async function twoNights(backEnd) {
  const repaid = "reference,company,amount\nR1,ALFA,100.00\n";
  const files = {
    "first.csv": TRIANGLE_CSV,
    "later.csv": LATER_CSV,
    "companies.csv": COMPANIES_CSV,
    "repaid.csv": repaid,
  };
  const { settings, run, attempt } = await workplace(backEnd, files);
  await run("ingest", "first.csv");
  await run("companies", "import", "companies.csv");
  await run("run", "--inclusion", "1");
  await run("proposals", "confirm", "1");
  await run("loans", "import", "repaid.csv");
  await attempt("ingest", "later.csv");
  await run("run", "--inclusion", "1");
  await attempt("run", "--budget", "0.001");
  return settings;
}

const like = (pattern) => expect.stringMatching(pattern);
const [DAY, SECONDS] = [like(/^\d{4}-\d\d-\d\d/), like(/^\d+\.\d$/)];

const ANSWERS = [
  [["EUR", "3", "1250.00", "500.00"]],
  [["2", "proposed", "EUR", "1250.00", "550.00", "2.27", "0"]],
  [
    ["DELTA", null, "400.00", "72.7"],
    ["ALFA", "Alfa Società", "150.00", "27.3"],
  ],
  [
    ["2026/4", "BRAVO", "-500.00"],
    ["2026/5", "CHARLIE", "350.00"],
  ],
  [["550.00", "550.00"]],
  [["ALFA", "EUR", "200.00", "4800.00", DAY]],
  [[like(/^\d{4}-\d\d$/), "EUR", "2500.00", "300.00", "8.33"]],
  [["BRAVO", "settled", "1000.00", "0.00", "1", "confirmed", "1000.00"]],
  [["rejected", like(/later\.csv$/), "line 5", "2026/7", like(/lots/)]],
  [
    ["3", DAY, "failed", like(/budget/), null, null, null, null],
    ["2", DAY, "succeeded", null, SECONDS, "EUR", "1250.00", "550.00"],
    ["1", DAY, "succeeded", null, SECONDS, "EUR", "2500.00", "300.00"],
  ],
];

describe("the SQL manual", () => {
  it.each(BACK_ENDS)("has ten queries that give the right answers on %s", async (backEnd) => {
    const settings = await twoNights(backEnd);
    expect(MANUAL.match(/^### \d+\./gm)).toHaveLength(ANSWERS.length);
    for (const [index, answer] of ANSWERS.entries()) {
      const { cells } = await call(settings, queryLedger, queryUnder(`### ${index + 1}.`));
      expect.soft(cells, `query ${index + 1}`).toEqual(answer);
    }
  });

  it("lists every view, and every view and column has a comment", async () => {
    const { settings } = await freshStores(BACK_ENDS.at(-1));
    const columnsOf = async (query) => (await call(settings, queryLedger, query)).cells;
    const columns = await columnsOf(`
      select relname, attname, obj_description(pg_class.oid, 'pg_class'), col_description(attrelid, attnum)
      from pg_class join pg_attribute on attrelid = pg_class.oid where relnamespace = 'setoff'::regnamespace`);
    const listed = [...MANUAL.matchAll(/^\| `(\w+)` \|/gm)].map(([, view]) => view);
    expect(new Set(columns.map(([view]) => view))).toEqual(new Set(listed));
    expect(columns.filter((row) => row.includes(null))).toEqual([]);
    expect(await columnsOf(queryUnder("## The views"))).toContainEqual(["debtor", "The company that pays."]);
  });

  it.skipIf(!hasServers)("makes a role that reads every view, later ones too, and can do nothing else", async () => {
    const { settings, run } = await workplace("servers", { "invoices.csv": TRIANGLE_CSV });
    await run("ingest", "invoices.csv");
    await run("run", "--inclusion", "1");
    // Roles belong to the whole server, which other tests share.
    const [role, password] = [`reader_${randomBytes(6).toString("hex")}`, randomBytes(12).toString("hex")];
    const asOwner = (statement) => runSql(settings.databaseUrl, statement);
    const readerUrl = Object.assign(new URL(settings.databaseUrl), { username: role, password }).href;
    await asOwner(
      queryUnder("## A read-only role").replaceAll("setoff_reader", role).replace("choose-a-password", password),
    );
    try {
      await asOwner("create view setoff.later as select 1 as one");
      for (const { viewname } of await asOwner("select viewname from pg_views where schemaname = 'setoff'")) {
        expect(await runSql(readerUrl, `table setoff.${viewname}`)).toHaveLength(
          (await asOwner(`table setoff.${viewname}`)).length,
        );
      }
      expect(await runSql(readerUrl, "select financing from setoff.proposals")).toEqual([{ financing: "300.00" }]);
      for (const statement of [
        "update setoff.companies set iban = 'X'",
        "table setoff_private.invoices",
        "create table setoff.mine ()",
      ]) {
        await expect(runSql(readerUrl, statement)).rejects.toThrow("permission denied");
      }
    } finally {
      await asOwner(`drop owned by ${role}; drop role ${role}`);
    }
  });
});
