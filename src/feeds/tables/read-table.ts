import { isSystemError, SetoffError, UsageError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener, TableReading } from "../../domain/table-reading.js";
import type { BadRow, Columns, TableRow } from "./columns.js";
import { findHeader, nearer, type Table, usable } from "./find-table.js";
import { columnName, HeaderMatcher, type Matcher } from "./header.js";
import { RowReader } from "./row-reader.js";
import { bodyOf, ColumnSettler } from "./settle-columns.js";
import { headOf, type TableSource } from "./source.js";
import { textCandidates } from "./text/text-grids.js";

export type { Columns, TableAmount, TableRow, Values } from "./columns.js";
export { bufferSource, fileSource, type TableSource } from "./source.js";
export { minorUnits } from "./values/amount.js";

/** Streams the rows of a CSV, TSV, JSON Lines or xlsx table as typed values. Declare `columns` with `as const`. */
export async function* readTable<Of extends Columns>(
  source: TableSource,
  columns: Of,
  options: TableOptions = {},
  onTable?: TableListener,
): AsyncGenerator<TableRow<Of>[]> {
  const matcher = new HeaderMatcher(columns, options);
  try {
    for await (const table of tablesIn(source, matcher, options)) {
      yield* readRows(new RowReader(table, columns, matcher, options));
      const fields = Object.keys(columns);
      const used = table.layout.slots.flatMap((slot, at) => (slot ? [{ field: fields[at], index: slot.index }] : []));
      onTable?.(readingOf(source.name, table, used));
    }
  } catch (error) {
    if (!isAboutContent(error) && !isSystemError(error)) throw error;
    throw new SetoffError(`${source.name}: ${error.message}`, {
      code: "unreadable_table",
      facts: { source: source.name, reason: error.message },
    });
  }
}

export function isAboutContent(error: unknown): error is SetoffError {
  return error instanceof SetoffError && !(error instanceof UsageError);
}

export async function* tablesIn(source: TableSource, matcher: Matcher, options: TableOptions): AsyncGenerator<Table> {
  const head = await headOf(source);
  const magic = head.toString("hex", 0, 4);
  if (magic === "d0cf11e0")
    throw new SetoffError("it is an .xls or has a password: save it as a plain .xlsx or CSV", {
      code: "unreadable_table",
    });
  if (magic === "504b0304") {
    const { workbookTables } = await import("./xlsx/workbook.js");
    return yield* workbookTables(source, matcher, options.sheet);
  }
  const tables = textCandidates(source, head, options.encoding).map((candidate) => findHeader(candidate, matcher));
  yield usable(tables.reduce(nearer));
}

async function* readRows<Of extends Columns>(reader: RowReader<Of>): AsyncGenerator<TableRow<Of>[]> {
  const settler = new ColumnSettler(reader);
  let isFirst = true;
  for await (const batch of bodyOf(reader.table)) {
    await settler.settle(batch);
    const rows: TableRow<Of>[] = [];
    for (let at = 0; at < batch.length && !reader.hasEnded; at++) rows.push(reader.read(batch[at]));
    if (isFirst) for (const row of rows) if (row.error !== undefined) refuseIfAmbiguous(row);
    yield rows;
    if (reader.hasEnded) return;
    isFirst = false;
  }
}

/** For the first batch: while nothing has been handed on, a doubt refuses the table whole. Later it refuses its row. */
export function refuseIfAmbiguous({
  place,
  error,
  isAmbiguous,
}: Pick<BadRow, "place" | "error" | "isAmbiguous">): void {
  if (isAmbiguous) throw new SetoffError(`${place}: ${error}`, { code: "unreadable_table" });
}

export function readingOf(
  source: string,
  { grid, layout: { headers } }: Table,
  used: readonly { field: string; index: number }[],
): TableReading {
  const columns: Record<string, string> = {};
  for (const { field, index } of used) {
    columns[field] = (field in columns ? `${columns[field]}, ` : "") + columnName(headers, index);
  }
  const indices = new Set(used.map(({ index }) => index));
  return { source, sheet: grid.sheet, columns, ignored: headers.filter((header, at) => header && !indices.has(at)) };
}
