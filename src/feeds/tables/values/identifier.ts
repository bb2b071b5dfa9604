import type { NumberCell } from "../grid.js";
import { CellError } from "../grid.js";
import { FLOAT_DIGITS, plainDecimal } from "./amount.js";

const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;
/** How exports keep a spreadsheet from dropping zeros, or from running a formula. */
const PROTECTED = /^="(.*)"$|^'([^']*)'$|^'(\d+|[=+\-@].*)$/;
const ROUNDED = /^\d[.,]\d+E\+\d\d$/;
const LOST_DIGITS = "was rounded by a spreadsheet; format the column as text and enter it again";

/** Whether it has only ASCII letters, digits, spaces, hyphens and slashes. A loop is several times faster than a pattern. */
export function isSimpleId(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!isLetter && (code < 47 || code > 57) && code !== 45 && code !== 32) return false;
  }
  return true;
}

/** An id as it was written, leading zeros and all. One that a spreadsheet damaged could merge two companies. */
export function readIdentifier(text: string, delimiter: string | null): string {
  if (delimiter !== null && text.includes("\n") && text.includes(delimiter)) {
    throw new CellError("takes in several rows; a quote may be out of place");
  }
  if (ROUNDED.test(text)) throw new CellError(LOST_DIGITS);
  if (/^#(?:N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NV|N\/D|#+)$/.test(text)) throw new CellError("is a spreadsheet's error");
  const [, formula, enclosed, escaped] = PROTECTED.exec(text) ?? [];
  return (formula ?? enclosed ?? escaped ?? text)
    .replace(INVISIBLE, "")
    .replace(/ ?[\u00a0\r\n]+ ?/g, " ")
    .trim();
}

/** A stored number as its cell shows it. */
export function identifierOfNumber({ literal, format }: NumberCell): string {
  if (format?.isDate) throw new CellError("was turned into a date by a spreadsheet; format the column as text");
  const decimal = plainDecimal(literal)?.replace(/\.0+$/, "");
  if (decimal === undefined) throw new CellError("is not an id");
  if (format === undefined) return decimal;
  if (decimal.includes(".")) return String(Number(Number(decimal).toPrecision(FLOAT_DIGITS)));
  if (decimal.length > FLOAT_DIGITS) throw new CellError(LOST_DIGITS);
  return format.idPattern === null ? decimal : fillPattern(format.idPattern, decimal);
}

/** Digits fill the pattern from the right; its first place takes any that are left over. */
function fillPattern([prefix, ...separators]: readonly string[], number: string): string {
  const digits = number.padStart(separators.length, "0");
  const surplus = digits.length - separators.length;
  const filled = separators.map((separator, at) => digits[surplus + at] + separator);
  return (prefix + digits.slice(0, surplus) + filled.join("")).trim();
}
