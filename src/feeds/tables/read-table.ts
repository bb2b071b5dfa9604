import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { isSystemError, SetoffError, UsageError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener, TableReading } from "../../domain/table-reading.js";
import type { BadRow, Columns, TableAmount, TableRow } from "./columns.js";
import { addToTotals, checkTotals, expectedTotals, type MinorTotals } from "./expected-totals.js";
import { findHeader, nearer, type Table } from "./find-table.js";
import type { GridRow } from "./grid.js";
import { columnName, HeaderMatcher, type Matcher } from "./header.js";
import { A_TOTAL, RowReader } from "./row-reader.js";
import { bodyOf, ColumnSettler } from "./settle-columns.js";
import { headOf, type TableSource } from "./source.js";
import { withUnits } from "./table-units.js";
import { textCandidates } from "./text/text-grids.js";
import { minorUnits } from "./values/amount.js";

export type { Columns, TableAmount, TableRow, Values } from "./columns.js";
export { bufferSource, fileSource, type TableSource } from "./source.js";
export { minorUnits } from "./values/amount.js";

const XLS_MAGIC = "d0cf11e0";
const ZIP_MAGIC = "504b0304";
const HALF_CENT = 0.005;

/** Streams the rows of a CSV, TSV, JSON Lines or workbook table as typed values. Declare `columns` with `as const`. */
export async function* readTable<Of extends Columns>(
  source: TableSource,
  columns: Of,
  options: TableOptions = {},
  onTable?: TableListener,
): AsyncGenerator<TableRow<Of>[]> {
  const matcher = new HeaderMatcher(columns, options);
  try {
    if (options.expectTotal?.length) await checkSum(source, columns, matcher, options);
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

/** Adds up the first column of amounts in a pass of its own, so that a table that differs gives no row at all. */
async function checkSum(source: TableSource, columns: Columns, matcher: Matcher, options: TableOptions): Promise<void> {
  const expected = expectedTotals(options.expectTotal ?? []);
  const [unnamed] = expected.size === 1 ? expected.keys() : [DEFAULT_CURRENCY];
  const totals: MinorTotals = new Map();
  let unreadable: string | null = null;
  for await (const table of tablesIn(source, matcher, options)) {
    for await (const rows of readRows(new RowReader(table, columns, matcher, options))) {
      for (const row of rows) {
        if (row.error !== undefined && !row.isAside) unreadable ??= `${row.place}: ${row.error}`;
        const amount = firstAmount(row);
        if (amount)
          addToTotals(totals, amount.currency ?? unnamed, minorUnits(amount.decimal, amount.currency ?? unnamed));
      }
    }
  }
  checkTotals(expected, totals, new Map(), unreadable);
}

function firstAmount({ values }: TableRow<Columns>): TableAmount | undefined {
  return Object.values<unknown>(values ?? {}).find(
    (value): value is TableAmount => typeof value === "object" && value !== null,
  );
}

export function isAboutContent(error: unknown): error is SetoffError {
  return error instanceof SetoffError && !(error instanceof UsageError);
}

export async function* tablesIn(source: TableSource, matcher: Matcher, options: TableOptions): AsyncGenerator<Table> {
  const head = await headOf(source);
  const magic = head.toString("hex", 0, 4);
  if (magic === XLS_MAGIC || magic === ZIP_MAGIC) {
    const { workbookTables } = await import("./workbook/workbook.js");
    return yield* workbookTables(source, magic === ZIP_MAGIC, matcher, options);
  }
  const tables = textCandidates(source, head, options.encoding).map((candidate) => findHeader(candidate, matcher));
  yield withUnits(tables.reduce(nearer), matcher, options);
}

async function* readRows<Of extends Columns>(reader: RowReader<Of>): AsyncGenerator<TableRow<Of>[]> {
  const settler = new ColumnSettler(reader);
  let isFirst = true;
  let [sum, subtotal] = [0, 0];
  // A company may be called Total, so a row that starts with that word is one only if it adds up the rows above.
  const read = (written: GridRow): TableRow<Of> => {
    const row = reader.read(written);
    const amount = Number(firstAmount(row as TableRow<Columns>)?.decimal ?? 0);
    const isSum = amount !== 0 && [sum, subtotal].some((each) => Math.abs(each - amount) < HALF_CENT);
    const total = isSum ? reader.aside(written, row.place) : null;
    if (total?.error === A_TOTAL) subtotal = 0;
    else [sum, subtotal] = [sum + amount, subtotal + amount];
    return total?.error === A_TOTAL ? total : row;
  };
  for await (const batch of bodyOf(reader.table)) {
    await settler.settle(batch);
    const rows: TableRow<Of>[] = [];
    for (let at = 0; at < batch.length && !reader.hasEnded; at++) rows.push(read(batch[at]));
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
