import { SetoffError, UsageError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener, TableReading } from "../../domain/table-reading.js";
import type { Columns, TableRow } from "./columns.js";
import { findHeader, nearer, type Table, usable } from "./find-table.js";
import { HeaderMatcher } from "./header.js";
import { RowReader } from "./row-reader.js";
import { bodyOf, ColumnSettler } from "./settle-columns.js";
import { headOf, type TableSource } from "./source.js";
import { textCandidates } from "./text/text-grids.js";

export type { Columns, TableAmount, TableRow, Values } from "./columns.js";
export { bufferSource, fileSource, type TableSource } from "./source.js";
export { minorUnits } from "./values/amount.js";

/** A failure of a whole table, as against one of its rows. */
export class TableError extends SetoffError {
  constructor(
    source: string,
    readonly reason: string,
  ) {
    super(`${source}: ${reason}`);
  }
}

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
      onTable?.(readingOf(source, table, Object.keys(columns)));
    }
  } catch (error) {
    const isAboutFile = (error instanceof SetoffError && !(error instanceof UsageError)) || isSystemError(error);
    throw isAboutFile ? new TableError(source.name, error.message) : error;
  }
}

async function* tablesIn(source: TableSource, matcher: HeaderMatcher, options: TableOptions): AsyncGenerator<Table> {
  const head = await headOf(source);
  const magic = head.toString("hex", 0, 4);
  if (magic === "d0cf11e0") throw new SetoffError("it is an .xls or has a password: save it as a plain .xlsx or CSV");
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
    // While nothing has been handed on, a doubt refuses the table whole; later it can only refuse rows.
    if (isFirst && reader.ambiguity) throw new SetoffError(`${reader.ambiguity.place}: ${reader.ambiguity.error}`);
    yield rows;
    if (reader.hasEnded) return;
    isFirst = false;
  }
}

function readingOf(source: TableSource, { grid, layout }: Table, fields: readonly string[]): TableReading {
  const { headers, slots } = layout;
  const columns = slots.flatMap((slot, at) =>
    slot ? [[fields[at], headers[slot.index] || `#${slot.index + 1}`]] : [],
  );
  const ignored = headers.filter((header, index) => header !== "" && slots.every((slot) => slot?.index !== index));
  return { source: source.name, sheet: grid.sheet, columns: Object.fromEntries(columns), ignored };
}

function isSystemError(error: unknown): error is Error {
  return error instanceof Error && "syscall" in error;
}
