import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Located, PaymentRow } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { TableOptions } from "../../domain/table-options.js";
import * as names from "../../feeds/tables/header-names.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { inBatch } from "../../ledger/batches.js";
import { withRejectedRows } from "../../ledger/ingest/reject-rows.js";
import { importPayments as storePayments } from "../../ledger/payments/import-payments.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "./read-rows.js";
import { readRows } from "./read-rows.js";

const COLUMNS = {
  invoice: { type: "id", required: true, headers: names.invoiceNumberHeaders() },
  amount: {
    type: "amount",
    required: true,
    headers: [
      ["paid", "amount paid", "paid amount", "payment amount", "importo pagato", "montant paye", "zahlungsbetrag"],
      ["amount", "importo", "montant", "betrag"],
      ...phrases("import.paid", "paid"),
      "importe",
      "bedrag",
    ],
  },
  creditor: { type: "id", headers: names.companyHeaders(phrases("noun.creditor", "noun.creditor.other")) },
  debtor: { type: "id", headers: names.companyHeaders(phrases("noun.debtor", "noun.debtor.other")) },
  currency: { type: "currency", headers: names.CURRENCY_HEADERS },
  issue_date: { type: "date", headers: [phrases("issue_date.invoice")] },
  paid_on: {
    type: "date",
    headers: [
      ["payment date", "date paid", "paid at", "data pagamento", "date de paiement", "zahlungsdatum"],
      ["value date", "date", "data", "datum"],
      ...phrases("payment_date", "issue_date.bare"),
    ],
  },
  payment_id: { type: "id", headers: ["transaction id", "payment reference", ...phrases("import.payment_id")] },
} as const satisfies Columns;

/** A row need not name its currency, and no currency has more decimals than this one. */
const FINEST_CURRENCY = "CLF";

export function readPayments(source: TableSource, options: TableOptions): Promise<ImportTable<PaymentRow>> {
  return readRows(source, COLUMNS, options, paymentOf);
}

export function importPayments(
  context: Context,
  { label, rows, rejected }: ImportTable<PaymentRow>,
): Promise<BatchSummary> {
  return change(context, { action: "import payments", touchesInvoices: true }, (change) =>
    inBatch(change, "payments", label, async (batch) =>
      withRejectedRows(batch, await storePayments(batch, rows), rejected),
    ),
  );
}

function paymentOf(values: Values<typeof COLUMNS>): Omit<PaymentRow, keyof Located> {
  const { decimal, currency } = values.amount;
  return {
    number: values.invoice,
    creditor: values.creditor && canonicalCompanyId(values.creditor),
    debtor: values.debtor && canonicalCompanyId(values.debtor),
    issueDate: values.issue_date,
    currency,
    amount: exactAmount(decimal, currency),
    paidOn: values.paid_on,
    reference: values.payment_id,
  };
}

/** Without a spreadsheet's float noise. */
function exactAmount(decimal: string, currency: string | null): string {
  const unit = currency ?? (/\.\d{3}/.test(decimal) ? FINEST_CURRENCY : DEFAULT_CURRENCY);
  const minor = minorUnits(decimal, unit);
  if (minor <= 0n) throw new SetoffError(`the amount ${decimal} is not above zero`);
  return formatAmount(minor, unit);
}
