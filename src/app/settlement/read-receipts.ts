import type { BankEntry } from "../../domain/bank-entry.js";
import { UsageError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import { isXml, readBankStatement } from "../../feeds/read-bank-statement.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import type { Columns, TableSource } from "../../feeds/tables/read-table.js";
import { type ImportTable, readRows } from "../read-rows.js";

const COLUMNS = {
  reference: {
    type: "text",
    required: true,
    headers: ["reference", "payment reference", "remittance", "verwendungszweck", "causale"],
  },
  amount: {
    type: "amount",
    required: true,
    headers: ["received", "importo", "montant", "betrag", "importe", "bedrag"],
  },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
  id: { type: "id", headers: ["transaction id", "bank reference"] },
  date: { type: "date", headers: ["booking date", "booked on", "value date"] },
} as const satisfies Columns;

export interface ReceiptTable extends ImportTable<BankEntry> {
  /** A statement also holds the account's other business, while each row of a table is meant for the ledger. */
  readonly isStatement: boolean;
}

/** A camt.053 statement, or a table of what arrived. */
export async function readReceipts(source: TableSource, options: TableOptions): Promise<ReceiptTable> {
  if (await isXml(source)) {
    if (options.expectTotal?.length) throw new UsageError("an expected total is for a table, and this is a statement");
    return { label: source.name, ...(await readBankStatement(source)), isStatement: true };
  }
  const table = await readRows(source, COLUMNS, options, ({ reference, amount, id, date }): BankEntry => {
    const direction = amount.decimal.startsWith("-") ? "out" : "in";
    const money = { decimal: amount.decimal.replace("-", ""), currency: amount.currency };
    return { transactionId: id, bookedOn: date, direction, ...money, text: reference };
  });
  return { ...table, isStatement: false };
}
