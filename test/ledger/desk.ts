import { sql } from "kysely";
import { onTestFinished } from "vitest";
import { importCompanies, readCompanies } from "../../src/app/companies/companies.js";
import { importAliases, readAliases } from "../../src/app/companies/import-aliases.js";
import { withContext } from "../../src/app/context.js";
import { undo } from "../../src/app/intake/batches.js";
import { importPayments, readPayments } from "../../src/app/intake/import-payments.js";
import { ingest, receive } from "../../src/app/intake/ingest.js";
import { mark } from "../../src/app/intake/mark-invoices.js";
import { runClearing } from "../../src/app/proposals/run/run-clearing.js";
import { decide } from "../../src/app/settlement/decide.js";
import { importRepayments, readRepayments } from "../../src/app/settlement/import-repayments.js";
import { defaultSolveOptions } from "../../src/engine/solve-options.js";
import { bufferSource } from "../../src/feeds/tables/read-table.js";
import { freshStores } from "../support/stores.js";
import { rowsOf } from "./ledger-support.js";

/** A fresh ledger with no Neo4j, held open for the running test. */
export async function openDesk(backEnd: string) {
  const { settings } = await freshStores(backEnd);
  return deskOn({ ...settings, neo4j: null });
}

/** Does on an open ledger what an operator would. Tables are given as their lines. */
export async function deskOn(settings) {
  let close = () => {};
  const context = await new Promise((opened, failed) => {
    const hold = (context) =>
      new Promise((resolve) => {
        close = resolve;
        opened(context);
      });
    const closed = withContext(settings, {}, hold);
    closed.catch(failed);
    onTestFinished(() => close() ?? closed);
  });
  let files = 0;
  const table =
    (read, take) =>
    async (...lines) =>
      take(context, await read(bufferSource(`table-${++files}.csv`, Buffer.from(`${lines.join("\n")}\n`)), {}));
  const deliver = async (documents, rest = {}) =>
    ingest(context, await receive({ label: `delivery ${++files}`, documents: [documents], ...rest }));
  const rows = (query: string) => rowsOf(context.ledger, query);
  const run = (options = {}, policy = {}) =>
    runClearing(context, { options: { ...defaultSolveOptions({ inclusion: 1 }), threads: 1, ...options }, ...policy });
  return {
    context,
    rows,
    deliver,
    run,
    ingest: (...documents) => deliver(documents),
    list: (asOf, company, side, documents, force = false) =>
      deliver(documents, { list: { asOf, force, owners: company ? [{ company, side }] : [] } }),
    pay: table(readPayments, importPayments),
    alias: table(readAliases, importAliases),
    companies: table(readCompanies, importCompanies),
    repay: table(readRepayments, importRepayments),
    undo: (batch) => undo(context, batch.batchId ?? batch.aliases?.batchId ?? batch),
    mark: (number, newMark) =>
      mark(context, { invoices: [number], mark: newMark, byId: false, creditor: null, reason: null }),
    execute: (statement: string) => sql.raw(statement).execute(context.ledger.db),
    /** Runs and confirms. Gives the proposal's id, or null if there is nothing to settle. */
    async settle(options = {}) {
      const [proposal] = (await run(options)).proposals;
      if (proposal) await decide(context, { id: proposal.id, status: "confirmed", note: null });
      return proposal?.id ?? null;
    },
    open: () =>
      rows(
        `select number, debtor, creditor, open_amount from setoff.invoices where status = 'open' and not in_conflict order by number, id`,
      ),
    loans: () => rows("select company, sum(outstanding) from setoff.loans group by 1 order by 1"),
  };
}
