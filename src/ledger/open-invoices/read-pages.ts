import { type Expression, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const PAGE_ROWS = 10_000;

/** A query's rows, a page at a time, through a cursor of the transaction: one plan and one pass, however many pages. */
export async function* readPages<Row>(
  tx: Database,
  query: Expression<Row>,
  pageRows = PAGE_ROWS,
): AsyncGenerator<Row[]> {
  await sql`declare pages no scroll cursor for ${query}`.execute(tx);
  try {
    for (;;) {
      const { rows } = await sql<Row>`fetch ${sql.lit(pageRows)} from pages`.execute(tx);
      if (rows.length > 0) yield rows;
      if (rows.length < pageRows) return;
    }
  } finally {
    // This fails only in a transaction that has already failed, whose own error is the one to report.
    await sql`close pages`.execute(tx).catch(() => {});
  }
}
