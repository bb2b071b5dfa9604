import writeExcelFile from "write-excel-file/node";
import { parseAmount } from "../domain/money.js";
import type { Comparison } from "../domain/reconciliation.js";
import { amountCell, sheetWith, textCell } from "./files/cells.js";
import { spreadsheetCsv } from "./files/csv.js";

/** Each column with its width in a worksheet. */
const COLUMNS: Record<keyof Comparison, number> = {
  status: 12,
  number: 18,
  debtor: 24,
  creditor: 24,
  currency: 9,
  seller_amount: 16,
  buyer_amount: 16,
  open_amount: 16,
  issue_date: 12,
  is_credit_note: 14,
  likely_pair_number: 18,
  invoice_id: 10,
  likely_pair_id: 14,
};
const HEADER = Object.keys(COLUMNS) as (keyof Comparison)[];

export function reconciliationCsv(invoices: readonly Comparison[]): string {
  return spreadsheetCsv(
    HEADER,
    invoices.map((row) => HEADER.map((column) => row[column])),
  );
}

export function reconciliationWorkbook(invoices: readonly Comparison[]): Promise<Uint8Array> {
  const rows = invoices.map((row) =>
    HEADER.map((column) => {
      const value = row[column];
      if (typeof value !== "string") return value;
      return column.endsWith("_amount") ? amountCell(parseAmount(value, row.currency), row.currency) : textCell(value);
    }),
  );
  const columns = Object.values(COLUMNS).map((width) => ({ width }));
  return writeExcelFile([
    { sheet: "Reconciliation", data: sheetWith(HEADER, rows), columns, stickyRowsCount: 1 },
  ]).toBuffer();
}
