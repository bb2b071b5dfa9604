import { type RawBuilder, sql } from "./kysely.js";
import type { Database } from "./store/database.js";

/** The SQL twin of the domain's `mayShareYear`. */
export function mayShareYear(date: string, otherDate: string): RawBuilder<boolean> {
  return sql`coalesce(date_part('year', ${sql.raw(date)}) = date_part('year', ${sql.raw(otherDate)}), true)`;
}

/** Whether the row called `invoice` still holds its number. */
export const HOLDS_ITS_NUMBER = sql<boolean>`invoice.status not in ('refused', 'replaced', 'undone')`;

/** A digest that is alike only for rows whose expressions are all alike. */
export function digestOf(expressions: string): RawBuilder<Uint8Array> {
  return sql`sha256(convert_to(row(${sql.raw(expressions)})::text, 'UTF8'))`;
}

/** Objects as a table called `given`, with the columns declared as in SQL. */
export function givenRows(rows: readonly object[], columns: string): RawBuilder<unknown> {
  return sql`json_to_recordset(${JSON.stringify(rows)}::text::json) as given (${sql.raw(columns)})`;
}

export function integers(values: Iterable<number>): RawBuilder<number[]> {
  return sql`${`{${[...values]}}`}::text::integer[]`;
}

/** A query's rows by way of one JSON value, which both stores parse much faster. A bigint comes as a number. */
export async function jsonRows<Row>(tx: Database, query: RawBuilder<Row>): Promise<Row[]> {
  const { rows } = await sql<{
    json: string | null;
  }>`select json_agg(found)::text as json from (${query}) found`.execute(tx);
  return JSON.parse(rows[0].json ?? "[]");
}

/** Takes ids for rows that are about to be inserted. */
export async function reserveIds(tx: Database, table: string, count: number): Promise<number[]> {
  if (count === 0) return [];
  const query = sql<{ id: number }>`
    select nextval(pg_get_serial_sequence(${table}, 'id')) as id from generate_series(1, ${count}::integer)`;
  return (await jsonRows(tx, query)).map(({ id }) => id);
}
