import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import type { Repayment } from "../../domain/repayment.js";
import type { TableOptions } from "../../domain/table-options.js";
import { CURRENCY_HEADERS, companyHeaders } from "../../feeds/tables/header-names.js";
import { type Columns, fileSource, minorUnits, readTable, type Values } from "../../feeds/tables/read-table.js";

export interface RepaymentRow extends Omit<Repayment, "companyId"> {
  readonly place: string;
  readonly company: string;
}

export interface UnreadableRow {
  readonly place: string;
  readonly error: string;
}

const COLUMNS = {
  reference: { type: "id", required: true, headers: ["id", "riferimento", "referenz"] },
  company: {
    type: "id",
    required: true,
    headers: companyHeaders(["company", "borrower", "debtor", "azienda", "firma"]),
  },
  amount: { type: "amount", required: true, headers: ["repaid", "importo", "montant", "betrag"] },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
} as const satisfies Columns;

const ROWS_MAX = 1_000_000;
const REFERENCE_CHARACTERS_MAX = 200;

export async function readRepayments(path: string, options: TableOptions): Promise<(RepaymentRow | UnreadableRow)[]> {
  const rows: (RepaymentRow | UnreadableRow)[] = [];
  for await (const batch of readTable(fileSource(path), COLUMNS, options)) {
    for (const row of batch) {
      if (row.error === undefined) rows.push(repaymentOf(row.place, row.values));
      else if (!row.isAside) rows.push(row);
    }
    if (rows.length > ROWS_MAX)
      throw new SetoffError(`${path}: it has over ${ROWS_MAX.toLocaleString("en")} rows: split it`);
  }
  return rows;
}

function repaymentOf(place: string, values: Values<typeof COLUMNS>): RepaymentRow | UnreadableRow {
  const { reference } = values;
  const currency = values.amount.currency ?? DEFAULT_CURRENCY;
  if (reference.length > REFERENCE_CHARACTERS_MAX) {
    return { place, error: `the reference has over ${REFERENCE_CHARACTERS_MAX} characters` };
  }
  if (`${reference}${values.company}`.includes("\0")) return { place, error: "it holds a null character" };
  try {
    const amount = minorUnits(values.amount.decimal, currency);
    if (amount <= 0n) return { place, error: "a repayment must be more than 0" };
    return { place, reference, company: canonicalCompanyId(values.company), currency, amount };
  } catch (error) {
    if (error instanceof SetoffError) return { place, error: error.message };
    throw error;
  }
}
