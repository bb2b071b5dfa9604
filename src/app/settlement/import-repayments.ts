import { type BatchSummary, NOTES_MAX, type Note, zeroCounts } from "../../domain/admission/batch-summary.js";
import type { Located } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import { LoanBook, type Repayment } from "../../domain/repayment.js";
import type { TableOptions } from "../../domain/table-options.js";
import { CURRENCY_HEADERS, companyHeaders } from "../../feeds/tables/header-names.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { findCompanyIds } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { insertInstalments, openLoansOf, repaymentsReferenced } from "../../ledger/loans/repayments.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "../intake/read-rows.js";
import { readRows } from "../intake/read-rows.js";

const COLUMNS = {
  reference: {
    type: "id",
    required: true,
    headers: ["reference", "id", ...phrases("id.reference", "import.payment_id")],
  },
  company: {
    type: "id",
    required: true,
    headers: companyHeaders(["debtor", ...phrases("import.company")]),
  },
  amount: {
    type: "amount",
    required: true,
    headers: ["repaid", "importo", "montant", "betrag", "importe", "bedrag", ...phrases("import.repaid")],
  },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
} as const satisfies Columns;

interface Row extends Omit<Repayment, "companyId"> {
  readonly company: string;
}

type Verdict = { outcome: "added" | "duplicate" } | { outcome: "conflict" | "rejected"; reason: string };

export function readRepayments(source: TableSource, options: TableOptions): Promise<ImportTable<Row>> {
  return readRows(source, COLUMNS, options, rowOf);
}

/** Records a table of repayments in one transaction. Importing it twice changes nothing. */
export async function importRepayments(context: Context, { rows, rejected }: ImportTable<Row>): Promise<BatchSummary> {
  const verdicts = await change(context, { action: "import repayments", touchesInvoices: false }, ({ tx }) =>
    record(tx, rows),
  );
  const counts = zeroCounts();
  const notes: Note[] = [];
  for (const verdict of [...rejected.map((row) => ({ ...row, outcome: "rejected" as const })), ...verdicts]) {
    counts[verdict.outcome]++;
    if ("reason" in verdict) notes.push({ ...verdict, id: null, number: null });
  }
  const shown = notes.slice(0, NOTES_MAX);
  return { batchId: null, counts, notes: shown, notesOmitted: notes.length - shown.length };
}

function rowOf({ reference, company, amount: written }: Values<typeof COLUMNS>): Row {
  const currency = written.currency ?? DEFAULT_CURRENCY;
  const amount = minorUnits(written.decimal, currency);
  if (amount <= 0n) throw new SetoffError("a repayment must be more than 0");
  return { reference, company: canonicalCompanyId(company), currency, amount };
}

async function record(tx: Database, rows: readonly (Row & Located)[]): Promise<(Verdict & Located)[]> {
  const companyIds = await findCompanyIds(tx, [...new Set(rows.map(({ company }) => company))]);
  const references = rows.map(({ reference }) => reference);
  const book = new LoanBook(
    await openLoansOf(tx, [...companyIds.values()]),
    await repaymentsReferenced(tx, references),
  );
  const verdicts = rows.map(({ source, place, ...row }) => ({ source, place, ...enter(book, row, companyIds) }));
  await insertInstalments(tx, book.instalments);
  return verdicts;
}

function enter(book: LoanBook, row: Row, companyIds: ReadonlyMap<string, number>): Verdict {
  const companyId = companyIds.get(row.company);
  if (companyId === undefined) return { outcome: "rejected", reason: `the ledger has no company ${row.company}` };
  const result = book.repay({ ...row, companyId });
  if (result.outcome === "conflict") {
    const earlier = displayAmount(result.earlier.amount, result.earlier.currency);
    return { outcome: "conflict", reason: `repayment ${row.reference} of ${row.company} is recorded as ${earlier}` };
  }
  if (result.outcome === "rejected") {
    return {
      outcome: "rejected",
      reason: `${row.company} owes only ${displayAmount(result.outstanding, row.currency)}`,
    };
  }
  return result;
}
