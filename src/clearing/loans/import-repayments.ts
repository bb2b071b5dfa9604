import { type BatchSummary, NOTES_MAX, type Note, zeroCounts } from "../../domain/admission/batch-summary.js";
import { displayAmount } from "../../domain/money.js";
import { LoanBook } from "../../domain/repayment.js";
import type { TableOptions } from "../../domain/table-options.js";
import { changeLedger } from "../../ledger/change-ledger.js";
import { withLedger } from "../../ledger/ledger.js";
import { insertInstalments, openLoansOf, repaymentsReferenced } from "../../ledger/loans/repayments.js";
import { findCompanyIds } from "../../ledger/proposals/find-named.js";
import type { StoreSettings } from "../settings.js";
import { type RepaymentRow, readRepayments, type UnreadableRow } from "./read-repayments.js";

type Verdict = { outcome: "added" | "duplicate" } | { outcome: "conflict" | "rejected"; reason: string };

/** Records a table of repayments in one transaction. Importing it twice changes nothing. */
export async function importRepayments(
  stores: StoreSettings,
  path: string,
  options: TableOptions,
): Promise<BatchSummary> {
  const rows = await readRepayments(path, options);
  const readable = rows.filter((row) => "reference" in row);
  return withLedger(stores, (ledger) =>
    changeLedger(ledger, async (tx) => {
      const companyIds = await findCompanyIds(tx, [...new Set(readable.map(({ company }) => company))]);
      const references = readable.map(({ reference }) => reference);
      const book = new LoanBook(
        await openLoansOf(tx, [...companyIds.values()]),
        await repaymentsReferenced(tx, references),
      );
      const counts = zeroCounts();
      const notes: Note[] = [];
      for (const row of rows) {
        const verdict = enter(row, book, companyIds);
        counts[verdict.outcome]++;
        if ("reason" in verdict) notes.push({ ...verdict, id: null, source: path, place: row.place, number: null });
      }
      await insertInstalments(tx, book.instalments);
      const shown = notes.slice(0, NOTES_MAX);
      return { batchId: null, counts, notes: shown, notesOmitted: notes.length - shown.length };
    }),
  );
}

function enter(row: RepaymentRow | UnreadableRow, book: LoanBook, companyIds: ReadonlyMap<string, number>): Verdict {
  if ("error" in row) return { outcome: "rejected", reason: row.error };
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
