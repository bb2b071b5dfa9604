import { type Database, onSession } from "./store/database.js";

export type CopyValue = string | number | bigint | boolean | null;
export type CopyRow = readonly CopyValue[];

const CHUNK_CHARACTERS = 64_000;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/**
 * Bulk-loads rows, or a stream of batches of rows, through COPY; inside a transaction it is all or nothing.
 * The table and column names are the program's own, never a user's. The stream must not query the ledger.
 */
export function copyRows(
  db: Pick<Database, "executeQuery">,
  table: string,
  columns: readonly string[],
  rows: Iterable<CopyRow> | AsyncIterable<Iterable<CopyRow>>,
): Promise<void> {
  return copyChunks(db, table, columns, copyLines(Symbol.asyncIterator in rows ? rows : [rows]));
}

/** As `copyRows`, for rows that `copyLines` has already encoded. */
export function copyChunks(
  db: Pick<Database, "executeQuery">,
  table: string,
  columns: readonly string[],
  chunks: AsyncIterable<string>,
): Promise<void> {
  return onSession(db, (session) => session.copy(`${table} (${columns.join(", ")})`, chunks));
}

/** Chunks of whole lines in COPY's text format. */
export async function* copyLines(
  batches: AsyncIterable<Iterable<CopyRow>> | Iterable<CopyRow>[],
): AsyncIterable<string> {
  let chunk = "";
  for await (const batch of batches) {
    for (const row of batch) {
      chunk += `${row.map(encodeValue).join("\t")}\n`;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = "";
    }
  }
  if (chunk) yield chunk;
}

function encodeValue(value: CopyValue): CopyValue {
  if (value === null) return "\\N";
  if (typeof value !== "string" || !SPECIAL.test(value)) return value;
  return value.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]);
}
