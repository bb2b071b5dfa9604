import { FIELD_CHARACTERS_MAX } from "../../limits.js";
import { NO_VALUE } from "../field-reader.js";
import type { Table } from "../find-table.js";
import { type Cell, type GridRow, textOf } from "../grid.js";
import { totalLabel } from "../row-reader.js";
import { bodyOf } from "../settle-columns.js";
import { plainDecimal, readAmount } from "../values/amount.js";

const LEADING_ROWS_MAX = 1000;
/** A column with more values than this is no list of words, and its further values are not looked for. */
export const DISTINCT_VALUES_MAX = 20;
/** Sampled numbers this close are equal. */
export const CENT = 0.011;
const PLAIN_COLUMNS = 4;
const RULE = /^[-=_+]{3,}$/;

/** One column's cells in the sample, for judging what it holds. Its numbers are floats, and never become money. */
export class SampledColumn {
  readonly texts: readonly string[];
  readonly distinct: readonly string[];
  private parsed: (number | null)[] | undefined;

  constructor(private readonly cells: readonly (Cell | undefined)[]) {
    this.texts = cells.map((cell) => textOf(cell).slice(0, FIELD_CHARACTERS_MAX));
    this.distinct = [...new Set(this.texts)].filter((text) => text !== "" && !NO_VALUE.test(text));
  }

  /** By row, with the decimal mark under which most cells can be read. */
  get numbers(): readonly (number | null)[] {
    if (this.parsed !== undefined) return this.parsed;
    const [point, comma] = (["point", "comma"] as const).map((mark) =>
      this.cells.map((cell, row) => {
        if (typeof cell === "object" && (cell.kind === "fault" || cell.format?.isDate)) return null;
        const text = this.texts[row];
        const decimal = typeof cell === "object" ? plainDecimal(text) : readAmount(text, mark)?.decimal;
        return decimal ? Number(decimal) : null;
      }),
    );
    const count = (numbers: (number | null)[]): number => numbers.filter((number) => number !== null).length;
    this.parsed = count(comma) > count(point) ? comma : point;
    return this.parsed;
  }

  get isNumeric(): boolean {
    const filled = this.texts.filter((text) => text !== "" && !NO_VALUE.test(text)).length;
    return 2 * this.numbers.filter((number) => number !== null).length > filled;
  }

  /** Whether its numbers are written as money is, with cents. A workbook does not show. */
  get hasCents(): boolean {
    return this.isNumeric && this.distinct.some((text) => /\d[.,]\d{1,4}(?!\d)[^\d%]*$/.test(text));
  }

  get holdsStoredDates(): boolean {
    return this.cells.some((cell) => typeof cell === "object" && cell.kind === "number" && cell.format?.isDate);
  }

  get isStored(): boolean {
    return this.isNumeric && this.cells.some((cell) => typeof cell === "object");
  }

  all(test: (text: string) => unknown): boolean {
    return this.distinct.length > 0 && this.distinct.every(test);
  }

  /** Whether more than half of the different texts pass. A column of words has few. */
  most(test: (text: string) => unknown): boolean {
    const texts = this.distinct.slice(0, 2 * DISTINCT_VALUES_MAX);
    return 2 * texts.filter(test).length > texts.length;
  }
}

/** The rows by which a table's columns are judged. */
export class Sample {
  private readonly columns = new Map<string | number, SampledColumn>();

  constructor(private readonly rows: readonly GridRow[]) {}

  column(headers: readonly string[], index: number): SampledColumn {
    const key = this.rows[0]?.keys === undefined ? index : headers[index];
    const known = this.columns.get(key);
    if (known !== undefined) return known;
    const column = new SampledColumn(this.rows.map(({ cells, keys }) => cells[keys?.indexOf(headers[index]) ?? index]));
    this.columns.set(key, column);
    return column;
  }
}

/**
 * The table's first rows and, with `isThorough`, each later one that brings a new value to a column that has few:
 * the only credit note or payment may be in the last row.
 */
export async function sampleOf(table: Table, isThorough: boolean): Promise<Sample> {
  const { headers } = table.layout;
  const seen = headers.map(() => new Set<string>());
  const rows: GridRow[] = [];
  // Four plain columns leave nothing to judge.
  if (!isThorough && headers.length <= PLAIN_COLUMNS && table.headerPosition > 0) return new Sample(rows);
  for await (const batch of bodyOf(table)) {
    for (const row of batch) {
      let isNew = false;
      for (let index = 0; isThorough && index < seen.length; index++) {
        const { size } = seen[index];
        if (size < DISTINCT_VALUES_MAX && seen[index].add(textOf(row.cells[index])).size > size) isNew = true;
      }
      if ((isNew || rows.length < LEADING_ROWS_MAX) && holdsData(row, headers)) rows.push(row);
    }
    if (!isThorough) break;
  }
  return new Sample(rows);
}

/** Headings, totals, rules and repeated headers would blur what a column holds. */
function holdsData({ cells }: GridRow, headers: readonly string[]): boolean {
  const texts = Array.from(cells, textOf);
  const filled = texts.filter((text) => text !== "" && !RULE.test(text));
  const isTotal = filled.length < headers.length && (/^\*+$/.test(filled[0]) || totalLabel(filled[0] ?? "") !== null);
  return filled.length > 2 && !isTotal && !texts.every((text, index) => text === (headers[index] ?? ""));
}
