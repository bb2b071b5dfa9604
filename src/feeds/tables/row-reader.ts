import { SetoffError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { BadRow, Columns, ColumnType, TableAmount, TableRow, Values } from "./columns.js";
import { FieldReader } from "./field-reader.js";
import type { Table } from "./find-table.js";
import { Ambiguity, type GridRow, isBlank, placeIn, quoted, textOf } from "./grid.js";
import type { Layout, Matcher, Slot } from "./header.js";
import { currencyOfSigns } from "./values/currency-sign.js";
import { Glossary, wordKeys } from "./vocabulary/vocabulary.js";

export const A_TOTAL = "a total";
const TOTAL_WORDS = Glossary.of({ "word.total": true });
const SHARE_WORDS = Glossary.of({ "word.share": true });
const GUESS_WARNING = `the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass ${optionName("encoding")}`;
const REMEMBERED_LAYOUTS_MAX = 1000;

/** Turns the rows of one table into typed values, or into the reason why a row has none. */
export class RowReader<Of extends Columns> {
  readonly fields: readonly FieldReader[];
  /** Set at a different header, under which the same cells would mean something else. */
  hasEnded = false;
  private readonly currencyAt: number;
  /** Absent fields are null by inheritance, so that a row costs only as much as the columns it has. */
  private readonly EmptyValues = class {} as new () => Record<string, null>;
  private readingOrder: readonly number[];
  private readonly layouts = new Map<string, Layout>();
  private lastLayout: Layout;
  private hasWarned = false;

  constructor(
    readonly table: Table,
    columns: Of,
    private readonly matcher: Matcher,
    private readonly options: TableOptions,
  ) {
    this.fields = Object.entries(columns).map(
      ([name, column]) => new FieldReader(name, column, table.grid, options, table.units),
    );
    this.currencyAt = this.fields.findIndex(({ column }) => column.type === "currency");
    for (const { name } of this.fields) this.EmptyValues.prototype[name] = null;
    this.readingOrder = this.orderOf(table.layout);
    this.lastLayout = table.layout;
  }

  layoutOf({ keys }: GridRow): Layout {
    if (keys === undefined || keys === this.lastLayout.headers) return this.lastLayout;
    if (this.layouts.size >= REMEMBERED_LAYOUTS_MAX) this.layouts.clear();
    const signature = JSON.stringify(keys);
    const layout = this.layouts.get(signature) ?? this.matcher.match(keys);
    this.layouts.set(signature, layout);
    this.lastLayout = { ...layout, headers: keys };
    this.readingOrder = this.orderOf(layout);
    return this.lastLayout;
  }

  read(row: GridRow): TableRow<Of> {
    const place = placeIn(this.table.grid, row.position);
    const layout = this.layoutOf(row);
    const fault = row.fault ?? layout.fault ?? this.overflow(row, layout);
    if (fault !== null) return this.aside(row, place) ?? { place, error: fault, legible: this.legible(row, layout) };
    if (row.keys === undefined && repeatsHeader(row, layout)) return { place, error: "a header", isAside: true };
    const result = row.merged === undefined ? this.readValues(row, layout, place) : this.readMerged(row, layout, place);
    if (result.error !== undefined) return this.aside(row, place) ?? result;
    const mayWarn = !this.hasWarned && this.table.grid.isEncodingGuessed();
    if (!mayWarn || !this.fields.some((field) => field.reliedOnGuess)) return result;
    this.hasWarned = true;
    return { ...result, warning: GUESS_WARNING };
  }

  private readValues({ cells }: GridRow, { slots }: Layout, place: string): TableRow<Of> {
    const values: Record<string, string | TableAmount | null> = new this.EmptyValues();
    let bad: BadRow<Of> | null = null;
    let sign: string | null = null;
    const order = this.readingOrder;
    for (let step = 0; step < order.length; step++) {
      const at = order[step];
      const slot = slots[at] as Slot;
      const field = this.fields[at];
      try {
        const value = field.read(cells[slot.index], sign, slot.sign);
        if (at !== this.currencyAt) values[field.name] = value;
        else {
          sign = value as string | null;
          values[field.name] =
            sign && currencyOfSigns([sign], this.table.units?.currency ?? this.options.currency ?? null);
        }
      } catch (error) {
        if (!(error instanceof SetoffError)) throw error;
        if (slot.isDispensable || bad !== null) continue;
        const text = textOf(cells[slot.index]);
        const reason = `${field.name} ${text && `${quoted(text)} `}${error.message}`;
        bad = { place, error: reason, isAmbiguous: error instanceof Ambiguity, legible: values as Values<Of> };
      }
    }
    return bad ?? { place, values: values as Values<Of> };
  }

  /**
   * A merged amount counts once, in its first row. That needs the row's id to be merged over the same rows: 900.00
   * across three invoices is the amount of none.
   */
  private readMerged(row: GridRow, layout: Layout, place: string): TableRow<Of> {
    const indicesOf = (type: ColumnType): number[] =>
      layout.slots.flatMap((slot, at) => (slot !== null && this.fields[at].column.type === type ? [slot.index] : []));
    const [amounts, [id]] = [indicesOf("amount"), indicesOf("id")];
    const shared = row.merged?.filter(({ column }) => amounts.includes(column)) ?? [];
    const own = row.merged?.find(({ column }) => column === id);
    const stray = shared.find(({ top, bottom }) => own === undefined || top < own.top || bottom > own.bottom);
    if (stray !== undefined) {
      const error = `${quoted(layout.headers[stray.column])} is merged over rows ${stray.top} to ${stray.bottom}: give each row its own amount`;
      return { place, error, legible: this.legible(row, layout) };
    }
    const cells = [...row.cells];
    for (const { column, top } of shared) if (top < row.position) cells[column] = undefined;
    const isContinued = own !== undefined && own.top < row.position && amounts.length > 0;
    if (isContinued && amounts.every((index) => isBlank(cells[index]))) {
      return { place, error: "a part of the row above it", isAside: true };
    }
    return this.readValues({ ...row, cells }, layout, place);
  }

  private legible(row: GridRow, layout: Layout): Partial<Values<Of>> | undefined {
    const { values, ...bad } = this.readValues(row, layout, "");
    return values ?? (bad as BadRow<Of>).legible;
  }

  /** The fields that the layout has, with the currency first because the amounts depend on it. */
  private orderOf({ slots }: Layout): number[] {
    const present = slots.flatMap((slot, at) => (slot === null ? [] : [at]));
    return present.sort((one, other) => Number(other === this.currencyAt) - Number(one === this.currencyAt));
  }

  /** A delimiter inside an unquoted cell shifts the cells after it, and `12,50` would be read as 12. */
  private overflow({ cells }: GridRow, { headers, slots }: Layout): string | null {
    const { delimiter } = this.table.grid;
    if (delimiter === null || (cells.length <= headers.length && headers.at(-1) !== "")) return null;
    const hasUnnamed = (index: number): boolean => cells.length > headers.length || headers[index] === "";
    const splitsAmount = slots.some((slot, at) => {
      if (slot === null || delimiter !== "," || this.fields[at].amounts === null || headers[slot.index] === "") {
        return false;
      }
      const joined = `${textOf(cells[slot.index])},${textOf(cells[slot.index + 1])}`;
      return hasUnnamed(slot.index + 1) && /^[^,]*\d,\d[\d.]*$/.test(joined) && !/\.\d\d?,/.test(joined);
    });
    if (!splitsAmount && cells.slice(headers.length).every(isBlank)) return null;
    return `the row has more cells than the header names; a cell with ${quoted(delimiter)} in it needs quotes`;
  }

  /** What a row that cannot be read is instead, if it is no mistake. */
  aside({ cells, keys, fault }: GridRow, place: string): BadRow<Of> | null {
    if (keys !== undefined || fault !== undefined) return null;
    const texts = Array.from(cells, textOf);
    const [first = "", ...others] = texts.filter((text) => text !== "");
    const { slots } = this.table.layout;
    const other = this.matcher.isPositional ? null : this.matcher.match(texts);
    if (other?.isComplete) {
      if (other.slots.every((slot, at) => slot?.index === slots[at]?.index && slot?.sign === slots[at]?.sign)) {
        return { place, error: "a header", isAside: true };
      }
      this.hasEnded = true;
      return { place, error: "another table starts here, with other columns; the rest was not read" };
    }
    if (totalLabel(first) !== null && others.every((text) => !/\p{L}{4}/u.test(text)) && this.lacksIds(texts)) {
      return { place, error: A_TOTAL, isAside: true };
    }
    const isNote =
      texts.some((text) => SHARE_WORDS.get(text)) ||
      /^(?:#|\/\/)\s/.test(first) ||
      [first, ...others].every((text) => /^[-=_+]{3,}$/.test(text));
    return isNote ? { place, error: "a comment", isAside: true } : null;
  }

  /** Whether the row has no id but, perhaps, the word for "total": a company may well be called Total. */
  private lacksIds(texts: readonly string[]): boolean {
    const { slots } = this.table.layout;
    return slots.filter((slot, at) => slot && this.fields[at].column.type === "id" && texts[slot.index]).length <= 1;
  }
}

/** What follows the word for "total" that a text starts with; null when it starts with none. */
export function totalLabel(text: string): string | null {
  const words = wordKeys(text);
  const length = [3, 2, 1].find((count) => TOTAL_WORDS.ofKey(words.slice(0, count).join("")));
  return length === undefined ? null : words.slice(length).join("");
}

function repeatsHeader({ cells }: GridRow, { headers, slots }: Layout): boolean {
  for (const slot of slots) if (slot !== null && cells[slot.index] !== headers[slot.index]) return false;
  return true;
}
