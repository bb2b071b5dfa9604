import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { type Document, type DocumentKind, emptyDocument } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener } from "../../domain/table-reading.js";
import type { Columns, GoodRow, TableRow } from "./columns.js";
import { headerKey } from "./header.js";
import * as names from "./header-names.js";
import { minorUnits, readTable, TableError, type TableSource } from "./read-table.js";

export const INVOICE_COLUMNS = {
  id: { type: "id", required: true, headers: names.INVOICE_NUMBER_HEADERS },
  debtor: { type: "id", required: true, headers: names.companyHeaders(names.DEBTOR_NOUNS) },
  creditor: { type: "id", required: true, headers: names.companyHeaders(names.CREDITOR_NOUNS) },
  amount: { type: "amount", required: true, headers: names.AMOUNT_HEADERS },
  currency: { type: "currency", headers: names.CURRENCY_HEADERS },
  issue_date: { type: "date", headers: names.ISSUE_DATE_HEADERS },
  due_date: { type: "date", headers: names.DUE_DATE_HEADERS },
  debtor_name: { type: "text", headers: names.nameHeaders(names.DEBTOR_NOUNS) },
  creditor_name: { type: "text", headers: names.nameHeaders(names.CREDITOR_NOUNS) },
  type: {
    type: "text",
    headers: ["document type", "invoice type", "tipo documento", "type de document", "belegart", "type", "tipo", "typ"],
  },
  corrects: {
    type: "id",
    headers: ["original invoice", "fattura collegata", "facture d'origine", "ursprungsrechnung"],
  },
} as const satisfies Columns;

type InvoiceColumns = typeof INVOICE_COLUMNS;

/** Many exports print a credit note's amount with no sign, and say what it is in another column. */
const CREDIT_TYPE =
  /^(?:credit(?:note|memo)?|nota(?:di)?(?:ac)?credito|nc|cn|avoir|notedecredit|gutschrift|381)$|^td0[48]/;

/** Streams a CSV, TSV, JSON Lines or xlsx table of invoices. Each row gives one document; a bad table, one error. */
export async function* readInvoiceTable(
  source: TableSource,
  options: TableOptions = {},
  onTable?: TableListener,
): AsyncGenerator<Document[]> {
  try {
    for await (const rows of readTable(source, INVOICE_COLUMNS, options, onTable)) {
      yield rows.map((row) => documentOf(source.name, row));
    }
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    yield [emptyDocument(source.name, "error", error.reason)];
  }
}

function documentOf(source: string, row: TableRow<InvoiceColumns>): Document {
  const { place } = row;
  if (row.error !== undefined) {
    if (row.isAside) return { ...emptyDocument(source, "no-debt", `the row is ${row.error}`), place };
    return { ...emptyDocument(source, "error", row.error), place };
  }
  try {
    const invoice = invoiceOf(source, row);
    const { corrects } = row.values;
    const warned = row.warning === undefined ? invoice : { ...invoice, warnings: [row.warning] };
    if (corrects === null || invoice.kind !== "credit") return warned;
    return { ...warned, corrects: [{ number: corrects, issueDate: null }] };
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    return { ...emptyDocument(source, "error", `amount ${error.message}`), place, number: row.values.id };
  }
}

function invoiceOf(source: string, { place, values }: GoodRow<InvoiceColumns>): Document {
  const currency = values.amount.currency ?? DEFAULT_CURRENCY;
  const written = minorUnits(values.amount.decimal, currency);
  const amount = values.type !== null && written > 0n && CREDIT_TYPE.test(headerKey(values.type)) ? -written : written;
  const seller = { id: canonicalCompanyId(values.creditor), name: values.creditor_name };
  const buyer = { id: canonicalCompanyId(values.debtor), name: values.debtor_name };
  let reason = amount === 0n ? "the amount is zero" : null;
  if (seller.id === buyer.id) reason = "the seller and the buyer are the same company";
  const kind: DocumentKind = amount < 0n ? "credit" : "debt";
  return {
    source,
    place,
    kind: reason === null ? kind : "no-debt",
    number: values.id,
    issueDate: values.issue_date,
    dueDate: values.due_date,
    currency,
    seller,
    buyer,
    amount,
    reason,
  };
}
