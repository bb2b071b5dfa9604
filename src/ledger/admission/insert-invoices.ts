import type { InvoiceChange } from "../../domain/open-invoices.js";
import type { Batch } from "../batches/in-batch.js";
import { sql } from "../kysely.js";
import { BULK_INVOICES_MIN, type Bulk } from "../open-invoices/changes.js";
import { readPages } from "../open-invoices/read-pages.js";
import { type Database, runScript } from "../store/database.js";

export const IS_ADDED = sql`coalesce(outcome, 'added') = 'added'`;
export const SELLER = sql`coalesce(seller_code, seller)`;
export const BUYER = sql`coalesce(buyer_code, buyer)`;
const DEBTOR_ID = sql`case when amount < 0 then seller.id else buyer.id end`;
const CREDITOR_ID = sql`case when amount < 0 then buyer.id else seller.id end`;
const ADDED_ROWS = sql`staged
  join companies seller on seller.code = ${SELLER}
  join companies buyer on buyer.code = ${BUYER}
  where ${IS_ADDED}`;

/** Inserts the `count` staged rows that are new invoices. They are a bulk only if they at least double the ledger. */
export async function insertInvoices(batch: Batch, count: number): Promise<void> {
  if (count < BULK_INVOICES_MIN) return insertRows(batch);
  const { rows } = await sql<{ drawn: number }>`
    select (last_value - (not is_called)::integer)::integer as drawn from invoices_id_seq`.execute(batch.tx);
  const [{ drawn }] = rows;
  if (count < drawn) return insertRows(batch);
  if (batch.isAlone) return withoutIndexes(batch.tx, () => insertRows(batch));
  await batch.foresee?.(arrivalsOf(batch, drawn, count));
  return insertRows(batch);
}

/** The ids are known beforehand, since only the holder of the ledger's lock draws from their sequence. */
function arrivalsOf({ tx, version }: Batch, drawn: number, count: number): Bulk {
  const query = sql<InvoiceChange>`
    select (${drawn}::integer + row_number() over (order by position))::integer as id, ${DEBTOR_ID} as "debtorId",
      ${CREDITOR_ID} as "creditorId", abs(amount) as amount, currency, true as open
    from ${ADDED_ROWS} order by "debtorId", currency, "creditorId"`;
  const arrivals = { firstId: drawn + 1, lastId: drawn + count };
  return { tx, version: version - 1, arrivals, read: () => readPages(tx, query) };
}

/** Sorting an index anew is faster than adding to it row by row, but would keep every reader waiting. */
async function withoutIndexes(tx: Database, work: () => Promise<void>): Promise<void> {
  const { rows } = await sql<{ name: string; definition: string }>`
    select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition
    from pg_index where indrelid = 'invoices'::regclass and not indisprimary`.execute(tx);
  await runScript(tx, `drop index ${rows.map(({ name }) => name)}`);
  await work();
  await runScript(tx, rows.map(({ definition }) => definition).join(";"));
}

/** A row that went through the rules may take another's place, so it stays out until the review has seen to both. */
async function insertRows({ tx, id, version }: Batch): Promise<void> {
  await sql`
    insert into invoices (version, batch_id, mark, is_credit, amount, debtor_id, creditor_id, seller_figure, buyer_figure,
      currency, number, issue_date, due_date, source, place, warning, transmission, corrects, numbered_by_day, reported_by,
      likeness, document_id)
    select ${version}, ${id}, case when needs_rules then 'replaced' end, amount < 0, abs(amount),
      ${DEBTOR_ID}, ${CREDITOR_ID},
      case when reported_by = 'seller' then abs(amount) end, case when reported_by = 'buyer' then abs(amount) end,
      currency, number, issue_date, due_date, source, place, warning, transmission, corrects, numbered_by_day, reported_by,
      likeness, document_id
    from ${ADDED_ROWS}
    order by position`.execute(tx);
}
