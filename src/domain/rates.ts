import { currencyExponent } from "./currency.js";
import { SetoffError } from "./errors.js";
import type { Money } from "./money.js";

/** `units` of a currency are worth `baseUnits` of the base. Both are plain decimals, so no rate is ever inverted. */
export interface Rate {
  readonly units: string;
  readonly baseUnits: string;
}

/** Plain JSON, so a proposal stores it as it is. */
export interface Rates {
  readonly base: string;
  /** The day of the ECB's file. */
  readonly date: string | null;
  /** Every currency but the base. */
  readonly byCurrency: Readonly<Record<string, Rate>>;
}

/** Of the amount without its sign. `nearest` rounds a half up. */
export type Rounding = "nearest" | "down" | "up";

export function hasRate({ base, byCurrency }: Rates, currency: string): boolean {
  return currency === base || Object.hasOwn(byCurrency, currency);
}

/** `purpose` finishes the sentence "there is no rate for USD, ...". */
export function requireRate(rates: Rates, currency: string, purpose = "which is needed"): void {
  if (hasRate(rates, currency)) return;
  throw new SetoffError(`there is no rate for ${currency}, ${purpose}`, {
    code: "missing_rate",
    facts: { currency, base_currency: rates.base },
  });
}

/** Works in exact fractions, and rounds once, to the minor unit of `to`. */
export function convert({ amount, currency }: Money, to: string, rates: Rates, rounding: Rounding = "nearest"): bigint {
  if (currency === to) return amount;
  const [source, target] = [worthOf(currency, rates), worthOf(to, rates)];
  const dividend = (amount < 0n ? -amount : amount) * source.over * target.under;
  const divisor = source.under * target.over;
  const lift = { nearest: divisor, down: 0n, up: 2n * divisor - 1n }[rounding];
  const size = (2n * dividend + lift) / (2n * divisor);
  return amount < 0n ? -size : size;
}

/** What an invoice counts for in the base currency. No debt counts for nothing, so the least is one minor unit. */
export function baseAmountOf(invoice: Money, rates: Rates): bigint {
  return convert(invoice, rates.base, rates) || 1n;
}

/** Such as `1 USD = 0.92 EUR`. */
export function rateText({ base, byCurrency }: Rates, currency: string): string {
  const { units, baseUnits } = byCurrency[currency];
  const sides = [`${units} ${currency}`, `${baseUnits} ${base}`];
  return (baseUnits === "1" ? sides.reverse() : sides).join(" = ");
}

/** The rates of these currencies in words, in the order of their codes. */
export function rateTexts(rates: Rates, currencies: Iterable<string>): string[] {
  const others = [...new Set(currencies)].filter((currency) => currency !== rates.base);
  return others.sort().map((currency) => rateText(rates, currency));
}

/** The invoices of a network across currencies as they are owed, by invoice index. */
export interface OwnAmounts {
  readonly amounts: Float64Array;
  readonly currencies: readonly string[];
}

interface Fraction {
  readonly over: bigint;
  readonly under: bigint;
}

/** What one minor unit is worth, in major units of the base. */
function worthOf(currency: string, rates: Rates): Fraction {
  requireRate(rates, currency);
  const minorUnits = 10n ** BigInt(currencyExponent(currency));
  if (currency === rates.base) return { over: 1n, under: minorUnits };
  const [units, baseUnits] = [rates.byCurrency[currency].units, rates.byCurrency[currency].baseUnits].map(fractionOf);
  return { over: baseUnits.over * units.under, under: baseUnits.under * units.over * minorUnits };
}

function fractionOf(decimal: string): Fraction {
  const [whole, decimals = ""] = decimal.split(".");
  return { over: BigInt(whole + decimals), under: 10n ** BigInt(decimals.length) };
}
