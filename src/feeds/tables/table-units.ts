import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import type { TableOptions } from "../../domain/table-options.js";
import { type Table, usable } from "./find-table.js";
import { Ambiguity, type GridRow, quoted, textOf } from "./grid.js";
import type { Matcher } from "./header.js";
import { mayHeadAmounts, meaningOfHeader } from "./invoices/header-meaning.js";
import { unitsInText } from "./units-in-text.js";
import { currenciesOf, currencyOfSigns } from "./values/currency-sign.js";

/** The currency of the amounts that name none themselves, by the texts around a table. */
export interface TableUnits {
  readonly currency?: string;
  /** Why it cannot be known. It finishes a sentence that starts with a cell. */
  readonly doubt?: string;
}

/** A table whose rows can be read, with what its sheet's name, its titles and a band over its columns say of money. */
export function withUnits(found: Table | null, matcher: Matcher, options: TableOptions): Table {
  if (found !== null) {
    const { headers, slots, isComplete } = found.layout;
    // `id`, `debtor` and their like need no vocabulary.
    const used = headers.filter(
      (header, index) => !isComplete || (/[^a-z_]/.test(header) && slots.some((slot) => slot?.index === index)),
    );
    refuseScale([found.grid.sheet ?? "", ...found.titles.map(lineOf), ...used]);
  }
  const table = usable(found);
  const { grid, layout, titles, firstRow } = table;
  const isUnitRow = firstRow !== undefined && firstRow.keys === undefined && holdsOnlyUnits(firstRow, layout.headers);
  const band = isUnitRow ? firstRow : titles.at(-1);
  if (isUnitRow) refuseScale(Array.from(firstRow.cells, textOf));
  for (const title of titles) refuseScale(Array.from(title.cells, textOf));
  const headers = band === undefined ? layout.headers : underBand(layout.headers, band);
  const isBanded = headers.some((header, index) => header !== layout.headers[index]);
  const lines = titles.filter((title) => !isBanded || title !== band).map(lineOf);
  const units = unitsOf(grid.sheet, lines, isBanded && band ? [lineOf(band)] : [], options);
  if (!isBanded) return { ...table, units };
  const headerPosition = isUnitRow ? firstRow.position : table.headerPosition;
  return usable({ ...table, units, headerPosition, layout: matcher.match(headers) });
}

/** Amounts in thousands are rounded, so multiplying them would give no debt to the cent. */
export function refuseScale(texts: readonly string[]): void {
  const text = texts.find((each) => each !== "" && unitsInText(each).isScaled);
  if (text === undefined) return;
  throw new SetoffError(`${quoted(text)} says that the amounts are scaled: export them in whole currency units`, {
    code: "unreadable_table",
  });
}

/** The `asides` are texts that can only raise a doubt, such as a band over other columns. */
export function unitsOf(
  sheet: string | null,
  titles: readonly string[],
  asides: readonly string[],
  options: TableOptions,
): TableUnits {
  const signsIn = (texts: readonly string[], ...kinds: ("stated" | "mentioned")[]): { text: string; sign: string }[] =>
    texts.flatMap((text) => kinds.flatMap((kind) => unitsInText(text)[kind].map((sign) => ({ text, sign }))));
  const stated = [...signsIn(sheet === null ? [] : [sheet], "stated", "mentioned"), ...signsIn(titles, "stated")];
  try {
    if (stated.length > 0) {
      const signs = stated.map(({ sign }) => sign);
      return { currency: currencyOfSigns(signs, options.currency ?? null) as string };
    }
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    if (error instanceof Ambiguity) return { doubt: error.message };
  }
  const others = [...stated, ...signsIn(titles, "mentioned"), ...signsIn(asides, "stated", "mentioned")];
  const foreign = others.find(({ sign }) => !currenciesOf(sign).includes(DEFAULT_CURRENCY));
  if (foreign === undefined || options.currency !== undefined) return {};
  const advice = `add a currency column or, if all amounts are in one currency, name it with ${optionName("currency")}`;
  return { doubt: `names no currency, and ${quoted(foreign.text)} speaks of ${foreign.sign}: ${advice}` };
}

/** A band's `USD` over `Total` and `Open` makes them `Total (USD)` and `Open (USD)`. It reaches to its next text. */
function underBand(headers: readonly string[], { cells }: GridRow): string[] {
  let sign: string | undefined;
  return headers.map((header, index) => {
    const meaning = meaningOfHeader(header);
    const isAmount = mayHeadAmounts(meaning?.field) && meaning?.sign === null;
    const text = textOf(cells[index]);
    // After `Currency:` comes the report's currency, wherever it happens to stand.
    if (text !== "")
      sign = isAmount && !textOf(cells[index - 1]).endsWith(":") ? unitsInText(text).stated[0] : undefined;
    return isAmount && sign !== undefined ? `${header} (${sign})` : header;
  });
}

/** Such as a second row of headers that has only `USD` or `'000` under the amounts. */
function holdsOnlyUnits({ cells }: GridRow, headers: readonly string[]): boolean {
  return cells.every((cell, index) => {
    const text = textOf(cell);
    if (text === "") return true;
    if (/[1-9]/.test(text) || !mayHeadAmounts(meaningOfHeader(headers[index] ?? "")?.field)) return false;
    const { stated, isScaled } = unitsInText(text);
    return isScaled || stated.length > 0;
  });
}

function lineOf({ cells }: GridRow): string {
  return Array.from(cells, textOf).filter(Boolean).join(" ");
}
