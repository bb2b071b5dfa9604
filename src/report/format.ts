import { currencyExponent } from "../domain/currency.js";
import { formatAmount, groupThousands } from "../domain/money.js";

/** `1,234.50`, for a column whose title names the currency. */
export function grouped(minor: bigint, currency: string): string {
  return groupThousands(formatAmount(minor, currency));
}

/** `1,234.50 EUR`, kept on one line. */
export function unbroken(minor: bigint, currency: string): string {
  return `${grouped(minor, currency)}\u00a0${currency}`;
}

/** Inexact, and so only for placing a mark on a chart. */
export function plotted(minor: bigint, currency: string): number {
  return Number(minor) / 10 ** currencyExponent(currency);
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const PERCENT = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 2 });

export function compact(value: number): string {
  return COMPACT.format(value);
}

/** Never rounds something to 0%, nor less than everything to 100%. */
export function share(fraction: number): string {
  if (fraction > 0 && fraction < 0.0001) return "under 0.01%";
  return PERCENT.format(fraction < 1 ? Math.min(fraction, 0.9999) : fraction);
}

/** With two decimals always, so that a column lines up. */
export function alignedShare(fraction: number): string {
  return share(fraction).replace(/[\d.]+/, (digits) => Number(digits).toFixed(2));
}

export function times(amplification: number | null): string {
  return amplification === null ? "∞" : `${groupThousands(amplification.toFixed(2))}×`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function countedCompanies(count: number): string {
  return counted(count, "company", "companies");
}

export function minuteOf(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

/** Counts code points, so that it never cuts one in half. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}
