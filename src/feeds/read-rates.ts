import { isCurrency } from "../domain/currency.js";
import { isIsoDate } from "../domain/dates.js";
import { SetoffError } from "../domain/errors.js";
import type { Rate, Rates } from "../domain/rates.js";
import type { TableOptions } from "../domain/table-options.js";
import type { TableListener } from "../domain/table-reading.js";
import { CURRENCY_HEADERS } from "./tables/header-names.js";
import { type Columns, readTable } from "./tables/read-table.js";
import { headOf, type TableSource } from "./tables/source.js";
import { plainDecimal } from "./tables/values/amount.js";

const COLUMNS = {
  currency: { type: "text", required: true, headers: ["currency", ...CURRENCY_HEADERS] },
  rate: { type: "text", required: true, headers: ["exchange rate", "fx rate", "kurs", "taux", "cambio", "koers"] },
} as const satisfies Columns;

const ECB_HEADER = /^Date(?:, ?[A-Z]{3}){2,},? ?$/;
const ECB_CURRENCY = "EUR";
const RATE_CHARACTERS_MAX = 40;

type Refuse = (place: string, reason: string) => SetoffError;

/** A table of currency and rate, or the ECB's daily file. One bad row refuses it. */
export async function readRates(
  source: TableSource,
  base: string,
  options: TableOptions,
  onTable?: TableListener,
): Promise<Rates> {
  const refuse: Refuse = (place, reason) =>
    new SetoffError(`${source.name}, ${place}: ${reason}`, {
      code: "invalid_rates",
      facts: { source: source.name, place },
    });
  // A file that cannot be opened is reported by the reader of tables.
  const lines = (await headOf(source).catch(() => "")).toString().trim().split(/\r?\n/);
  if (ECB_HEADER.test(lines[0])) return ecbRates(lines, base, refuse);

  const byCurrency: Record<string, Rate> = {};
  for await (const rows of readTable(source, COLUMNS, options, onTable)) {
    for (const row of rows) {
      if (row.error !== undefined) {
        if (row.isAside) continue;
        throw refuse(row.place, row.error);
      }
      const currency = row.values.currency.toUpperCase();
      if (!isCurrency(currency)) throw refuse(row.place, `${JSON.stringify(currency)} is not an ISO 4217 code`);
      const baseUnits = rateIn(row.values.rate, options.decimal, (reason) => refuse(row.place, reason));
      if (currency === base && baseUnits !== "1")
        throw refuse(row.place, `${base} is the base currency, so its rate must be 1: are these rates for another?`);
      if ((byCurrency[currency]?.baseUnits ?? baseUnits) !== baseUnits)
        throw refuse(row.place, `${currency} has another rate above`);
      if (currency !== base) byCurrency[currency] = { units: "1", baseUnits };
    }
  }
  return { base, date: null, byCurrency };
}

function rateIn(text: string, mark: TableOptions["decimal"], refuse: (reason: string) => SetoffError): string {
  if (mark === undefined && /^[1-9]\d{0,2},\d{3}$/.test(text))
    throw refuse(`the rate ${text} can be read in two ways: write it with a decimal point, or with no comma`);
  const decimal = plainDecimal(mark === "point" ? text : text.replace(",", "."));
  if (decimal === null || decimal.length > RATE_CHARACTERS_MAX || !(Number(decimal) > 0))
    throw refuse(`${JSON.stringify(text)} is not a rate: a plain number above 0`);
  return decimal.includes(".") ? decimal.replace(/\.?0*$/, "") : decimal;
}

/** Its rates are what one euro buys. Under another base each is crossed with that base's own, with no rounding. */
function ecbRates(lines: readonly string[], base: string, refuse: Refuse): Rates {
  if (lines.length !== 2) throw refuse("line 2", "the ECB's file must hold the rates of exactly one day");
  const [header, cells] = lines.map((line) => line.replace(/,\s*$/, "").split(/\s*,\s*/));
  if (header.length !== cells.length) throw refuse("line 2", "it does not have one rate for each currency");
  const date = isIsoDate(cells[0]) ? cells[0] : dayIn(cells[0]);
  if (date === null) throw refuse("line 2", `${JSON.stringify(cells[0])} is not a date`);
  const perEuro = new Map([[ECB_CURRENCY, "1"]]);
  header.forEach((currency, column) => {
    if (!isCurrency(currency) || cells[column] === "N/A") return;
    perEuro.set(
      currency,
      rateIn(cells[column], "point", (reason) => refuse("line 2", reason)),
    );
  });
  const baseUnits = perEuro.get(base);
  if (baseUnits === undefined) {
    throw new SetoffError(`the ECB's file has no rate for ${base}, the base currency`, {
      code: "missing_rate",
      facts: { currency: base, base_currency: base },
    });
  }
  perEuro.delete(base);
  const entries = Array.from(perEuro, ([currency, units]) => [currency, { units, baseUnits }]);
  return { base, date, byCurrency: Object.fromEntries(entries) };
}

/** Reads `03 June 2021`. */
function dayIn(text: string): string | null {
  return /^\d\d? [A-Z][a-z]+ \d{4}$/.test(text) ? (new Date(`${text} UTC`).toJSON()?.slice(0, 10) ?? null) : null;
}
