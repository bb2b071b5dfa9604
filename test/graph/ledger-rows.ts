import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { withSnapshot } from "../../src/app/proposals/load-network.js";
import { changeLedger } from "../../src/ledger/change-ledger.js";
import { copyRows } from "../../src/ledger/copy-rows.js";
import { graphKeyOf } from "../../src/ledger/open-invoices/changes.js";
import { contextOn } from "../support/context.js";
import { runCypher } from "../support/stores.js";

const TERMS = { actor: "test", action: "test", dryRun: false };
const COLUMNS = ["version", "number", "debtor_id", "creditor_id", "amount", "currency", "issue_date", "due_date"];

/** Adds `[debtor, creditor, amount, issue date?, due date?]` rows behind the graph's back. Company n has id n + 1. */
export function addInvoices(ledger, rows, currency = "EUR") {
  const lastId = rows.reduce((most, [debtor, creditor]) => Math.max(most, debtor + 1, creditor + 1), 0);
  return changeLedger(ledger, TERMS, async ({ tx, version }) => {
    await sql`insert into companies (id, code) select id, 'C' || id from generate_series(1, ${lastId}::integer) id
      on conflict do nothing`.execute(tx);
    const invoices = rows.map(([debtor, creditor, amount, issued = null, due = null]) => {
      return [version, randomUUID(), debtor + 1, creditor + 1, amount, currency, issued, due];
    });
    await copyRows(tx, "invoices", COLUMNS, invoices);
  });
}

export function changeInvoice(ledger, id, values) {
  return changeLedger(ledger, TERMS, ({ tx, version }) =>
    tx
      .updateTable("invoices")
      .set({ ...values, version })
      .where("id", "=", id)
      .execute(),
  );
}

export function load(settings, ledger, { currency = "EUR", eligibility = {}, closeness = undefined } = {}) {
  return withSnapshot(contextOn(settings, ledger), ({ loadNetwork }) =>
    loadNetwork(currency, eligibility, closeness ?? { criterion: "ratio", atLeast: 0.8 }),
  );
}

/** Runs Cypher with `$ledger` set to this ledger's key. */
export async function onGraph(settings, ledger, query) {
  return runCypher(settings.neo4j, query, { ledger: await graphKeyOf(ledger, settings.home) });
}

export const OWN_INVOICES = `
  MATCH (debtor:Company {ledger: $ledger})-[invoice:OWES]->(creditor) WHERE debtor.id IS NOT NULL`;

/** Both sides as plain rows, read by other queries than the program's own. */
export async function graphAndLedger(settings, ledger) {
  const columns = "invoice.id AS id, debtor.code AS debtor, creditor.code AS creditor, invoice.currency AS currency";
  const graph = await onGraph(
    settings,
    ledger,
    `${OWN_INVOICES} RETURN ${columns}, invoice.amount AS amount ORDER BY id`,
  );
  const { rows } = await sql`select id, debtor, creditor, currency, (open_amount * 100)::float8 as amount
    from setoff.invoices where status = 'open' order by id`.execute(ledger.db);
  return { graph, ledger: rows };
}
