import { UsageError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { Columns, ExpectedColumn } from "./columns.js";
import { quoted } from "./grid.js";
import { unitsInText } from "./units-in-text.js";
import { currencySign } from "./values/currency-sign.js";
import { textKey } from "./vocabulary/vocabulary.js";

/** Where one field is in a row. */
export interface Slot {
  readonly index: number;
  /** The currency in a header such as `Amount (USD)`. */
  readonly sign: string | null;
  /** Set where the row can do without the value, so that a bad cell counts as an empty one. */
  readonly isDispensable?: boolean;
}

export interface Layout {
  readonly headers: readonly string[];
  /** One for each field, in order; null where the table has no such column. */
  readonly slots: readonly (Slot | null)[];
  readonly found: number;
  /** Whether every required column was found, even if more than once. */
  readonly isComplete: boolean;
  /** Why rows cannot be read by it. */
  readonly fault: string | null;
}

const LISTED_HEADERS_MAX = 20;
const TRAILING_WORD = /^(.+?)(?:[\s_]in)?[\s_([]+([^\s_()[\]]+)[)\]]?$/;

export interface Matcher {
  /** Whether `map` gives every required column by number, so that the table needs no header. */
  readonly isPositional: boolean;
  match(headers: readonly string[]): Layout;
}

/** Finds the fields' columns in a row of headers. */
export class HeaderMatcher implements Matcher {
  private readonly fields: readonly [string, ExpectedColumn][];
  private readonly ranks: readonly Map<string, number>[];
  private readonly map: ReadonlyMap<string, string>;

  constructor(columns: Columns, options: TableOptions) {
    this.fields = Object.entries(columns);
    this.ranks = this.fields.map(([field, column]) => ranksOf(field, column));
    this.map = new Map(Object.entries(options.map ?? {}));
    checkMappedFields(options.map, Object.keys(columns));
  }

  get isPositional(): boolean {
    const isNumbered = (field: string): boolean => numberedColumn(this.map.get(field)) !== null;
    return this.map.size > 0 && this.fields.every(([field, column]) => !column.required || isNumbered(field));
  }

  match(headers: readonly string[]): Layout {
    const keys = headers.map(textKey);
    const mapped = this.fields.map(([field]) => mappedSlots(this.map.get(field), headers));
    const taken = new Set(mapped.flatMap((slots) => slots?.map(({ index }) => index) ?? []));
    // In a table written for this program, other columns never take the place of those it names.
    const isOwn = this.fields.every(([field, column]) => !column.required || keys.includes(textKey(field)));
    const rivals = this.fields.map(([field, column], at) => {
      const own = isOwn && keys.includes(textKey(field)) ? ranksOf(field, { type: column.type }) : null;
      return mapped[at] ?? bestSlots(headers, own ?? this.ranks[at], column, taken);
    });
    const missing = this.fields.filter(([field, { required }], at) => {
      return rivals[at].length === 0 && (required || this.map.has(field));
    });
    return {
      headers,
      slots: rivals.map((slots) => slots[0] ?? null),
      found: rivals.filter((slots) => slots.length > 0).length,
      isComplete: missing.length === 0,
      fault:
        missing.length > 0
          ? lackFault(
              missing.map(([field]) => field),
              headers,
              Object.fromEntries(this.map),
            )
          : this.rivalry(rivals, headers),
    };
  }

  private rivalry(rivals: readonly Slot[][], headers: readonly string[]): string | null {
    const at = rivals.findIndex((slots) => slots.length > 1);
    return at < 0 ? null : rivalryFault(this.fields[at][0], rivals[at], headers);
  }
}

export function checkMappedFields(map: TableOptions["map"], fields: readonly string[]): void {
  const field = Object.keys(map ?? {}).find((name) => !fields.includes(name));
  if (field === undefined) return;
  throw new UsageError(`${optionName("map")} knows no field ${quoted(field)}; it takes ${fields.join(", ")}`, {
    code: "unknown_field",
    facts: { field },
  });
}

export function lackFault(fields: readonly string[], headers: readonly string[], map: TableOptions["map"]): string {
  const named = headers.filter((header) => header !== "").map(quoted);
  const listed = named.slice(0, LISTED_HEADERS_MAX).join(", ") + (named.length > LISTED_HEADERS_MAX ? ", …" : "");
  const wanted = fields.map((field) => (map?.[field] === undefined ? field : `${field} (${map[field]})`));
  const flag = fields.map((field) => `${field}=HEADER`).join(",");
  return `no column for ${wanted.join(", ")} among ${listed || "no headers"}: name it with ${optionName("map")} ${flag} or, if there is none, export it too`;
}

export function rivalryFault(field: string, rivals: readonly Slot[], headers: readonly string[]): string {
  const choices = rivals.map(
    ({ index }) => `${quoted(headers[index])} (${optionName("map")} '${field}=#${index + 1}')`,
  );
  return `${field} may be the column ${choices.slice(0, LISTED_HEADERS_MAX).join(" or ")}`;
}

/** A column as `map` names it. */
export function columnName(headers: readonly string[], index: number): string {
  return headers[index] || `#${index + 1}`;
}

function ranksOf(field: string, { headers = [] }: ExpectedColumn): Map<string, number> {
  const listed = headers.flatMap((names, rank) => [names].flat().map((name) => [textKey(name), rank] as const));
  // Reversed, so that a header that is listed twice keeps its better rank.
  return new Map([[textKey(field), -1], ...listed.reverse()]);
}

function bestSlots(
  headers: readonly string[],
  ranks: Map<string, number>,
  column: ExpectedColumn,
  taken: Set<number>,
): Slot[] {
  const ranked = headers.flatMap((header, index) => {
    const { name, sign } = column.type === "amount" ? withoutCurrency(header) : { name: header, sign: null };
    const rank = ranks.get(textKey(name));
    return rank === undefined || taken.has(index) ? [] : [{ index, sign, rank }];
  });
  const best = Math.min(...ranked.map(({ rank }) => rank));
  return ranked.filter(({ rank }) => rank === best).map(({ index, sign }) => ({ index, sign }));
}

/** The columns that a header or `#3` names; null when nothing is asked for. */
export function mappedSlots(wanted: string | undefined, headers: readonly string[]): Slot[] | null {
  if (wanted === undefined) return null;
  const number = numberedColumn(wanted);
  const matching = (same: (header: string) => boolean): number[] =>
    headers.flatMap((header, index) => (header !== "" && same(header) ? [index] : []));
  const exact = number === null ? matching((header) => header === wanted) : [number - 1];
  const alike = exact.length > 0 ? exact : matching((header) => textKey(header) === textKey(wanted));
  // A band may have added a currency to the header.
  const indices = alike.length > 0 ? alike : matching((header) => withoutCurrency(header).name === wanted);
  return indices.map((index) => {
    const header = headers[index] ?? "";
    const { stated, mentioned } = unitsInText(header);
    return { index, sign: withoutCurrency(header).sign ?? stated[0] ?? mentioned[0] ?? null };
  });
}

export function numberedColumn(wanted: string | undefined): number | null {
  return wanted !== undefined && /^#[1-9]\d*$/.test(wanted) ? Number(wanted.slice(1)) : null;
}

export function withoutCurrency(header: string): { name: string; sign: string | null } {
  const [, name, word] = (header.length < 100 && (TRAILING_WORD.exec(header) ?? /^(.+)(\p{Sc})$/u.exec(header))) || [];
  const sign = word === undefined || /^[Aa]ll$/.test(word) ? null : currencySign(word);
  return name === undefined || sign === null ? { name: header, sign: null } : { name, sign };
}
