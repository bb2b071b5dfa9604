import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { withLedger } from "../../../src/ledger/ledger.js";
import { settledInvoicesQuery } from "../../../src/ledger/reports/settled-invoices.js";
import { queryUnder } from "../../docs/sql-manual.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

// Sixty nights of 1,000 invoices each among 500 companies, of which the first is ALFA.
const HISTORY = [
  "insert into companies (id, code) select n, case n when 1 then 'ALFA' else 'C' || n end from generate_series(1, 500) n",
  `insert into invoices (id, version, amount, debtor_id, creditor_id, currency, number)
   select n, 1, 100, 1 + n % 500, 1 + (n + 7) % 500, 'EUR', n from generate_series(1, 7000) n`,
  "insert into runs (kind, status, version, settings) select 'run', 'succeeded', '0', '{}' from generate_series(1, 60)",
  `insert into proposals (run_id, status, currency, goal, goal_reached, partial, strategy, seed, seconds, total,
     settlement, financing, bound, certified_bound, gap, invoices, companies)
   select id, 'superseded', 'EUR', '{}', true, false, 'best', 1, 1, 0, 0, 0, 0, 0, 0, 1000, 500 from runs`,
  `insert into proposal_invoices (proposal_id, invoice_id, amount, open_amount, debtor, creditor)
   select night, id, 100, 100, debtor, creditor
   from generate_series(1, 60) night join setoff.invoices on id between 100 * night + 1 and 100 * night + 1000`,
  `insert into proposal_positions (proposal_id, company_id, pays, collects)
   select night, id, 200, 200 from generate_series(1, 60) night, companies`,
  "analyze",
];

const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)];

/** How many rows a query gives, and the most that any step of it reads from a table that grows with history. */
async function effortOf(db, query) {
  const { rows } = await sql`explain (analyze, format json) ${query}`.execute(db);
  const [{ Plan: plan }] = rows[0]["QUERY PLAN"];
  const steps = nodesOf(plan).filter((node) =>
    /^(proposal_|invoices)/.test(node["Relation Name"] ?? node["Index Name"]),
  );
  const read = (node) => (node["Actual Rows"] + (node["Rows Removed by Filter"] ?? 0)) * node["Actual Loops"];
  return { given: plan["Actual Rows"], read: Math.max(...steps.map(read)) };
}

describe.each(BACK_ENDS)("one company's statement on %s", (backEnd) => {
  it("reads only that company's rows after sixty nights", { tags: "slow" }, async () => {
    const { settings } = await freshStores(backEnd);
    await withLedger(settings, async ({ db }) => {
      for (const statement of HISTORY) await sql.raw(statement).execute(db);
      const position = sql`select * from setoff.proposal_positions where proposal_id = 30 and company = 'ALFA'`;
      expect(await effortOf(db, settledInvoicesQuery(30, "ALFA"))).toEqual({ given: 4, read: 4 });
      expect(await effortOf(db, sql.raw(queryUnder("### 4.")))).toEqual({ given: 4, read: 4 });
      expect(await effortOf(db, position)).toEqual({ given: 1, read: 1 });
    });
  });
});
