import type { PaymentRow } from "../../domain/admission/import-rows.js";
import { givenRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const SAMPLE_ROWS_MAX = 1_000;

/**
 * The batch whose invoices most of these rows are, by number and full amount, if it read the same file or a table with
 * the same headers. With `anyLayout` the rows' own headers already show them to be invoices.
 */
export async function batchThatIngested(
  tx: Database,
  rows: readonly PaymentRow[],
  layout: string,
  anyLayout: boolean,
): Promise<number | null> {
  const step = Math.ceil(rows.length / SAMPLE_ROWS_MAX);
  const sample = rows.filter((_, index) => index % step === 0);
  const fileName = (column: string): ReturnType<typeof sql> =>
    sql`regexp_replace(${sql.raw(column)}, '^.*[/\\\\]', '')`;
  const { rows: found } = await sql<{ count: number; batch_id: number }>`
    select count(*)::integer, mode() within group (order by own.batch_id) as batch_id
    from ${givenRows(sample, "number text, amount numeric, source text")}, lateral (
      select batch_id from invoices invoice join batches on batches.id = batch_id
      where invoice.number = given.number and major_units(invoice.amount, invoice.currency) = given.amount
        and invoice.status <> 'undone'
        and (${anyLayout} or ${layout} = any (layouts)
          or (layouts is null and given.source <> '-' and ${fileName("invoice.source")} = ${fileName("given.source")}))
      limit 1
    ) own`.execute(tx);
  return 2 * found[0].count > sample.length ? found[0].batch_id : null;
}
