import { SetoffError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { BadRow, Columns, TableAmount, TableRow, Values } from "./columns.js";
import { FieldReader } from "./field-reader.js";
import type { Table } from "./find-table.js";
import { Ambiguity, isBlank, placeIn, quoted, type Row, textOf } from "./grid.js";
import type { HeaderMatcher, Layout } from "./header.js";
import { currencyOfSigns } from "./values/currency-sign.js";

const TOTAL = /^(?:(?:grand|sub|sous)[- ]?)?(?:total[esi]?|totaux|sum|somm[ae]|(?:gesamt|zwischen)?summe|gesamt)\b/i;
const GUESS_WARNING = "the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass --encoding";
const REMEMBERED_LAYOUTS_MAX = 1000;

/** Turns the rows of one table into typed values, or into the reason why a row has none. */
export class RowReader<Of extends Columns> {
  readonly fields: readonly FieldReader[];
  /** The first doubt met that a flag would settle. */
  ambiguity: BadRow | null = null;
  /** Set at a different header, under which the same cells would mean something else. */
  hasEnded = false;
  private readonly currencyAt: number;
  private readonly emptyValues: Record<string, null>;
  private readonly layouts = new Map<string, Layout>();
  private lastLayout: Layout;
  private hasWarned = false;

  constructor(
    readonly table: Table,
    columns: Of,
    private readonly matcher: HeaderMatcher,
    private readonly options: TableOptions,
  ) {
    this.fields = Object.entries(columns).map(([name, column]) => new FieldReader(name, column, table.grid, options));
    this.currencyAt = this.fields.findIndex(({ column }) => column.type === "currency");
    this.emptyValues = Object.fromEntries(this.fields.map(({ name }) => [name, null]));
    this.lastLayout = table.layout;
  }

  layoutOf({ keys }: Row): Layout {
    if (keys === undefined || keys === this.lastLayout.headers) return this.lastLayout;
    if (this.layouts.size >= REMEMBERED_LAYOUTS_MAX) this.layouts.clear();
    const signature = JSON.stringify(keys);
    const layout = this.layouts.get(signature) ?? this.matcher.match(keys);
    this.layouts.set(signature, layout);
    this.lastLayout = { ...layout, headers: keys };
    return this.lastLayout;
  }

  read(row: Row): TableRow<Of> {
    const place = placeIn(this.table.grid, row.position);
    const layout = this.layoutOf(row);
    const fault = row.fault ?? layout.fault ?? this.overflow(row, layout);
    if (fault !== null) return this.aside(row, place) ?? { place, error: fault };
    if (row.keys === undefined && repeatsHeader(row, layout)) return { place, error: "a header", isAside: true };
    const result = this.readValues(row, layout, place);
    if (result.error !== undefined) return this.aside(row, place) ?? result;
    const mayWarn = !this.hasWarned && this.table.grid.isEncodingGuessed();
    if (!mayWarn || !this.fields.some((field) => field.reliedOnGuess)) return result;
    this.hasWarned = true;
    return { ...result, warning: GUESS_WARNING };
  }

  private readValues({ cells }: Row, { slots }: Layout, place: string): TableRow<Of> {
    const values: Record<string, string | TableAmount | null> = { ...this.emptyValues };
    let at = this.currencyAt;
    try {
      const currencySlot = at < 0 ? null : slots[at];
      const sign = currencySlot && (this.fields[at].read(cells[currencySlot.index], null, null) as string | null);
      for (at = 0; at < slots.length; at++) {
        const slot = slots[at];
        const field = this.fields[at];
        if (slot === null) continue;
        if (at === this.currencyAt) values[field.name] = sign && currencyOfSigns([sign], this.options.currency ?? null);
        else values[field.name] = field.read(cells[slot.index], sign, slot.sign);
      }
      return { place, values: values as Values<Of> };
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
      const text = textOf(cells[slots[at]?.index ?? -1]);
      const bad = { place, error: `${this.fields[at].name} ${text && `${quoted(text)} `}${error.message}` };
      if (error instanceof Ambiguity) this.ambiguity ??= bad;
      return bad;
    }
  }

  /** A delimiter inside an unquoted cell shifts the cells after it, and `12,50` would be read as 12. */
  private overflow({ cells }: Row, { headers, slots }: Layout): string | null {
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
  private aside({ cells, keys, fault }: Row, place: string): BadRow | null {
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
    if (TOTAL.test(first) && others.every((text) => !/\p{L}{4}/u.test(text)) && this.lacksIds(texts)) {
      return { place, error: "a total", isAside: true };
    }
    const isNote = /^(?:#|\/\/)\s/.test(first) || [first, ...others].every((text) => /^[-=_+]{3,}$/.test(text));
    return isNote ? { place, error: "a comment", isAside: true } : null;
  }

  /** Whether the row has no id but, perhaps, the word for "total": a company may well be called Total. */
  private lacksIds(texts: readonly string[]): boolean {
    const { slots } = this.table.layout;
    return slots.filter((slot, at) => slot && this.fields[at].column.type === "id" && texts[slot.index]).length <= 1;
  }
}

function repeatsHeader({ cells }: Row, { headers, slots }: Layout): boolean {
  for (const slot of slots) if (slot !== null && cells[slot.index] !== headers[slot.index]) return false;
  return true;
}
