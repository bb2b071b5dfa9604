import { currencyExponent } from "./currency.js";
import { messageOf, SetoffError, UsageError } from "./errors.js";

const PLAIN_DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;

/** Reads a plain decimal such as `-1234.50` into minor units. It never rounds: a lost digit is an error. */
export function parseAmount(text: string, currency: string): bigint {
  const [, sign, whole = "", fraction = ""] = PLAIN_DECIMAL.exec(text) ?? [];
  if (whole === "" && fraction === "")
    throw new SetoffError(`${JSON.stringify(text)} is not an amount`, {
      code: "invalid_amount",
      facts: { amount: text },
    });
  const exponent = currencyExponent(currency);
  if (fraction.length > exponent && /[^0]/.test(fraction.slice(exponent))) {
    throw new SetoffError(`${JSON.stringify(text)} has more than the ${exponent} decimals of ${currency}`, {
      code: "invalid_amount",
      facts: { amount: text },
    });
  }
  const minor = BigInt(whole + fraction.slice(0, exponent).padEnd(exponent, "0"));
  return sign === "-" ? -minor : minor;
}

/** An amount given as a flag or setting, whose decimals only the currency at hand can judge. */
export function parseSetting(name: string, text: string, currency: string): bigint {
  if (text.startsWith("-")) throw new UsageError(`the ${name} cannot be negative`);
  try {
    return parseAmount(text, currency);
  } catch (error) {
    throw new UsageError(`the ${name} ${messageOf(error)}`);
  }
}

/** The plain decimal used in JSON, CSV and SQL. */
export function formatAmount(minor: bigint, currency: string): string {
  const exponent = currencyExponent(currency);
  const digits = (minor < 0n ? -minor : minor).toString().padStart(exponent + 1, "0");
  const point = digits.length - exponent;
  return `${minor < 0n ? "-" : ""}${digits.slice(0, point)}${exponent > 0 ? "." : ""}${digits.slice(point)}`;
}

/** A plain decimal with its thousands grouped, for people: `1,234.50`. */
export function groupThousands(decimal: string): string {
  return decimal.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** `1,234.50 EUR`. */
export function displayAmount(minor: bigint, currency: string): string {
  return `${groupThousands(formatAmount(minor, currency))} ${currency}`;
}

/** Minor units with their currency, where amounts in several currencies meet. */
export interface Money {
  readonly amount: bigint;
  readonly currency: string;
}
