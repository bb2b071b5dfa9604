import { currencyExponent } from "../../../domain/currency.js";
import { formatAmount, parseAmount } from "../../../domain/money.js";
import type { DecimalMark } from "../../../domain/table-options.js";
import type { Mark } from "../columns.js";
import { Glossary } from "../vocabulary/vocabulary.js";
import { currencySign } from "./currency-sign.js";

export interface WrittenAmount {
  /** Plain, as in `-1234.50`. */
  readonly decimal: string;
  /** The currency sign or code beside it. */
  readonly sign: string | null;
  readonly mark?: Mark;
}

export const MARKS = Glossary.of({ "word.debit_mark": "debit", "word.credit_mark": "credit" });
const TRAILING_MARK = /^(.*[^\p{L}\s])\s*(\p{L}{1,6})\.?$|^(.*\s\p{L}{3})\s+(\p{L}{1,6})\.?$/u;

const PLAIN = /^-?\d+(?:\.\d+)?$/;
const BARE: Record<DecimalMark, RegExp> = { point: PLAIN, comma: /^-?\d+(?:,\d+)?$/ };
const SCIENTIFIC: Record<DecimalMark, RegExp> = { point: /^-?\d\.\d+e[+-]?\d+$/i, comma: /^-?\d,\d+e[+-]?\d+$/i };
/** What stands before the digits, the digits with their marks, and what stands after. */
const PARTS = /^((?:[^\d.,]|(?<=\p{L})\.)*)([.,]?\d(?:[\d.,' ]*\d)?(?:[.,](?:--?|(?=$| )))?)(\D*)$/u;
const NUMBER: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*|--?))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*|--?))?$/,
};
/** No sign, or one: a plus, a minus before or after, or an accountant's brackets. `#` is the number. */
const SIGNS = /^(?:\+?#|#\+|(-#|#-|\(#\)))$/;

/** Reads an amount as people write it, given its decimal mark. Null when it cannot be read that way. */
export function readAmount(text: string, mark: DecimalMark): WrittenAmount | null {
  if (BARE[mark].test(text)) return { decimal: mark === "point" ? text : text.replace(",", "."), sign: null };
  if (SCIENTIFIC[mark].test(text)) return scientificAmount(text);
  const [, ...parts] = TRAILING_MARK.exec(text) ?? [];
  const side = parts.length > 0 ? MARKS.get(parts[1] ?? parts[3]) : undefined;
  const amount = decoratedAmount(side === undefined ? text : (parts[0] ?? parts[2]), mark);
  return amount === null || side === undefined ? amount : { ...amount, mark: side };
}

function decoratedAmount(text: string, mark: DecimalMark): WrittenAmount | null {
  const tidy = text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .replace(/[’‘ʼ`´]/g, "'")
    .replace(/[−–—‐‑]/g, "-")
    .replace(/^'/, "");
  const [, before, digits, after] = PARTS.exec(tidy) ?? [];
  const number = digits === undefined ? null : NUMBER[mark].exec(digits);
  if (number === null) return null;
  const signs = SIGNS.exec(`${before}#${after}`.replace(/[^-+()#]/g, ""));
  const words = `${before} ${after}`.split(/[-+() ]+/).filter((word) => word !== "");
  const sign = words.length === 1 ? currencySign(words[0]) : null;
  if (signs === null || (words.length > 0 && sign === null)) return null;
  const fraction = number[3]?.replaceAll("-", "") ?? "";
  const whole = number[1].replace(/\D/g, "") || "0";
  return { decimal: `${signs[1] ? "-" : ""}${whole}${fraction && "."}${fraction}`, sign };
}

/** A spreadsheet saves `1.23E+05` for a number that it shows so. Unless the cents are there, digits were lost. */
function scientificAmount(text: string): WrittenAmount | null {
  const decimal = plainDecimal(text.replace(",", "."));
  return decimal !== null && /\.\d\d/.test(decimal) ? { decimal, sign: null } : null;
}

const LITERAL = /^([+-]?)(\d*)\.?(\d*)(?:[eE]([+-]?\d{1,2}))?$/;

/** A stored number without its exponent, digit for digit. Null when it is no number or is absurdly large or small. */
export function plainDecimal(literal: string): string | null {
  if (PLAIN.test(literal)) return literal;
  const [, sign, whole = "", fraction = "", exponent = "0"] = LITERAL.exec(literal) ?? [];
  if (whole + fraction === "") return null;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, "0");
  const split = Math.max(1, point);
  const decimals = digits.slice(split);
  return `${sign === "-" ? "-" : ""}${digits.slice(0, split).replace(/^0+(?=\d)/, "")}${decimals && "."}${decimals}`;
}

/** A binary float is true to this many digits, and only shows noise when printed with at least as many. */
export const FLOAT_DIGITS = 15;
/** Subtraction leaves noise far above a float's last digit, but not above a millionth of a minor unit. */
const NOISE_DIGITS = 6;

/** A stored number as a spreadsheet shows it, with halves away from zero: 119.595 to two decimals is 119.60. */
export function roundedAsShown(decimal: string, decimals: number): string {
  const [whole, fraction = ""] = (plainDecimal(Math.abs(Number(decimal)).toPrecision(FLOAT_DIGITS)) ?? "0").split(".");
  const kept = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
  const rounded = kept + (fraction[decimals] >= "5" ? 1n : 0n);
  return plainDecimal(`${decimal.startsWith("-") ? "-" : ""}${rounded}e-${decimals}`) as string;
}

/** A plain decimal in minor units. Too many decimals are an error, unless they are a float's noise. */
export function minorUnits(decimal: string, currency: string): bigint {
  const point = decimal.length - currencyExponent(currency) - 1;
  // Nearly every amount has exactly its currency's decimals, and this is several times faster.
  if (decimal[point] === "." && decimal.length <= FLOAT_DIGITS) return BigInt(digitsOf(decimal));
  return parseAmount(decimal.length > FLOAT_DIGITS ? withoutNoise(decimal, currency) : decimal, currency);
}

/** The whole number that a plain decimal's digits make. It is exact up to `FLOAT_DIGITS` of them. */
function digitsOf(decimal: string): number {
  let number = 0;
  for (let at = 0; at < decimal.length; at++) {
    const digit = decimal.charCodeAt(at) - 48;
    if (digit >= 0) number = 10 * number + digit;
  }
  return decimal[0] === "-" ? -number : number;
}

function withoutNoise(decimal: string, currency: string): string {
  const exponent = currencyExponent(currency);
  const [whole, fraction = ""] = decimal.replace("-", "").split(".");
  const trueDigits = Math.min(NOISE_DIGITS, FLOAT_DIGITS - whole.length - exponent);
  const excess = fraction.slice(exponent);
  if (trueDigits < 1 || excess.length <= trueDigits || !/^(?:0+|9+)$/.test(excess.slice(0, trueDigits))) return decimal;
  const minor = BigInt(whole + fraction.slice(0, exponent)) + (excess[0] === "9" ? 1n : 0n);
  return formatAmount(decimal.startsWith("-") ? -minor : minor, currency);
}
