import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Located, PaymentRow } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { TableOptions } from "../../domain/table-options.js";
import { layoutOf } from "../../domain/table-reading.js";
import * as names from "../../feeds/tables/header-names.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { rejectRows } from "../../ledger/admission/admit-documents.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import type { Database } from "../../ledger/ledger.js";
import { storePayments } from "../../ledger/payments/import-payments.js";
import { batchThatIngested } from "../../ledger/payments/own-invoices.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "../read-rows.js";
import { readRows } from "../read-rows.js";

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

export interface PaymentsTable extends ImportTable<PaymentRow> {
  /** The user named its columns, and so vouches that they are payments. */
  readonly isMapped: boolean;
}

export async function readPayments(source: TableSource, options: TableOptions): Promise<PaymentsTable> {
  const isMapped = Object.keys(options.map ?? {}).length > 0;
  return { ...(await readRows(source, COLUMNS, options, paymentOf)), isMapped };
}

export function importPayments(context: Context, table: PaymentsTable): Promise<BatchSummary> {
  return change(context, { action: "import payments", touchesInvoices: true }, async (change) => {
    await refuseOwnInvoices(change.tx, table);
    return inBatch(change, "payments", table.label, async (batch) => {
      await rejectRows(batch, table.rejected);
      await storePayments(batch, table.rows);
    });
  });
}

/** A table of invoices also reads as payments, each in full, which would close the ledger. */
async function refuseOwnInvoices(
  tx: Database,
  { label, rows, readings: [reading] = [], isMapped }: PaymentsTable,
): Promise<void> {
  if (isMapped || !reading) return;
  const { invoice, amount, payment_id } = reading.columns;
  const isPlainInvoiceTable = invoice.toLowerCase() === "id" && amount.toLowerCase() === "amount" && !payment_id;
  const batchId = await batchThatIngested(tx, rows, layoutOf(reading), isPlainInvoiceTable);
  if (batchId === null) return;
  throw new SetoffError(
    `${label} looks like invoices, not payments: its rows are the ledger's own invoices of batch ${batchId}, at their full amounts. Nothing was changed`,
    { code: "payments_are_invoices", facts: { source: label, batch_id: batchId, amount_header: amount } },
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
