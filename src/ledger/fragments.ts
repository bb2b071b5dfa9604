import { type RawBuilder, sql } from "kysely";

/** The year of a date, or 0 for none. */
export function yearOf(date: string): RawBuilder<number> {
  return sql`coalesce(date_part('year', ${sql.raw(date)}), 0)`;
}

/** The SQL twin of the domain's `mayShareYear`. */
export function mayShareYear(date: string, otherDate: string): RawBuilder<boolean> {
  return sql`coalesce(date_part('year', ${sql.raw(date)}) = date_part('year', ${sql.raw(otherDate)}), true)`;
}

/** Whether the row called `invoice` still holds its number. */
export const HOLDS_ITS_NUMBER = sql<boolean>`invoice.status not in ('refused', 'replaced')`;

/** What is not yet paid, credited or settled of the row called `invoice`, even if it is cancelled. */
export const REMAINING = sql<bigint>`(invoice.amount - invoice.paid - invoice.credited - invoice.settled)`;

/** A digest that is alike only for rows whose expressions are all alike. */
export function digestOf(expressions: string): RawBuilder<Uint8Array> {
  return sql`sha256(convert_to(row(${sql.raw(expressions)})::text, 'UTF8'))`;
}
