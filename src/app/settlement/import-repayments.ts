import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Located } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import { LoanBook, type Repayment, type RepaymentOutcome } from "../../domain/repayment.js";
import type { TableOptions } from "../../domain/table-options.js";
import { CURRENCY_HEADERS, companyHeaders } from "../../feeds/tables/header-names.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { type Batch, inBatch } from "../../ledger/batches/in-batch.js";
import { findCompanyIds } from "../../ledger/companies/resolve.js";
import {
  openLoansOf,
  recordInstalments,
  relyOnBatches,
  repaymentsReferenced,
  unreferencedRepaymentsOf,
} from "../../ledger/loans/repayments.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "../read-rows.js";
import { readRows } from "../read-rows.js";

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

interface UnresolvedRepayment extends Omit<Repayment, "companyId"> {
  readonly company: string;
}

export function readRepayments(source: TableSource, options: TableOptions): Promise<ImportTable<UnresolvedRepayment>> {
  return readRows(source, COLUMNS, options, rowOf);
}

/** Records a table of repayments in one transaction. Importing it twice changes nothing. */
export function importRepayments(
  context: Context,
  { label, rows, rejected }: ImportTable<UnresolvedRepayment>,
): Promise<BatchSummary> {
  return change(context, { action: "import repayments", touchesInvoices: false }, (change) =>
    inBatch(change, "repayments", label, async (batch) => {
      for (const row of rejected) batch.book.record(row, "rejected", row.reason);
      await recordRepayments(batch, rows);
    }),
  );
}

function rowOf({ reference, company, amount: written }: Values<typeof COLUMNS>): UnresolvedRepayment {
  const currency = written.currency ?? DEFAULT_CURRENCY;
  const amount = minorUnits(written.decimal, currency);
  if (amount <= 0n) throw new SetoffError("a repayment must be more than 0");
  return { reference, company: canonicalCompanyId(company), currency, amount };
}

export async function recordRepayments(batch: Batch, rows: readonly (UnresolvedRepayment & Located)[]): Promise<void> {
  const { tx, book } = batch;
  const companyIds = await findCompanyIds(tx, [...new Set(rows.map(({ company }) => company))]);
  const recorded = await repaymentsReferenced(
    tx,
    rows.map(({ reference }) => reference),
  );
  const loans = new LoanBook(await openLoansOf(tx, [...companyIds.values()]), recorded);
  const likeOf = ({ companyId, currency, amount }: Omit<Repayment, "reference">): string =>
    `${companyId} ${currency} ${amount}`;
  const byHand = new Set((await unreferencedRepaymentsOf(tx, [...companyIds.values()])).map(likeOf));
  const repeated = new Set<string>();
  for (const row of rows) {
    const companyId = companyIds.get(row.company);
    if (companyId === undefined) {
      book.record(row, "rejected", `the ledger has no company ${row.company}`);
      continue;
    }
    const result = loans.repay({ ...row, companyId });
    book.record(row, result.outcome, reasonOf(result, row));
    if (result.outcome === "duplicate") repeated.add(`${companyId} ${row.reference}`);
    if (result.outcome === "added" && byHand.has(likeOf({ ...row, companyId }))) {
      const amount = displayAmount(row.amount, row.currency);
      book.record(
        row,
        "warning",
        `${amount} of ${row.company} was also recorded by hand, with no reference. If this is that repayment, undo this batch`,
      );
    }
  }
  await recordInstalments(batch, loans.instalments);
  await relyOnBatches(
    batch,
    recorded
      .filter(({ companyId, reference }) => repeated.has(`${companyId} ${reference}`))
      .flatMap(({ batchId }) => batchId ?? []),
  );
}

function reasonOf(result: RepaymentOutcome, { company, reference, currency }: UnresolvedRepayment): string | null {
  if (result.outcome === "rejected") return `${company} owes only ${displayAmount(result.outstanding, currency)}`;
  if (result.outcome !== "conflict") return null;
  return `repayment ${reference} of ${company} is recorded as ${displayAmount(result.earlier.amount, result.earlier.currency)}`;
}
