import type { Cell } from "write-excel-file/node";
import { currencyExponent } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";

// A spreadsheet's own limits: the rows of a sheet, and the fifteen digits of a number.
const SHEET_ROWS_MAX = 1_048_576;
const EXACT_BELOW = 10n ** 15n;

/** Rows under a bold header. */
export function sheetWith(header: readonly string[], rows: readonly Cell[][]): Cell[][] {
  if (rows.length >= SHEET_ROWS_MAX)
    throw new SetoffError("there are more rows than a worksheet holds", { code: "too_many_rows" });
  return [header.map((value) => ({ value, fontWeight: "bold" })), ...rows];
}

/** The text format keeps it from turning into a formula when edited. Excel reads `_x0041_` as an escape. */
export function textCell(text: string): Cell {
  return { type: String, format: "@", value: text.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_") };
}

export function amountCell(minor: bigint, currency: string): Cell {
  const decimal = formatAmount(minor, currency);
  if (minor >= EXACT_BELOW) return textCell(decimal);
  return { type: Number, value: Number(decimal), format: `#,##${(0).toFixed(currencyExponent(currency))}` };
}
