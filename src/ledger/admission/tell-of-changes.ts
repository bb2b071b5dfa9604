import { displayAmount, formatAmount } from "../../domain/money.js";
import type { Batch } from "../batches/in-batch.js";
import type { Change } from "../change-ledger.js";
import type { JournalEntry, JournalValues } from "../journal.js";
import type { DocumentRow, DocumentState, InvoiceState, StoredInvoice } from "./family.js";
import { type Changed, openOf } from "./write-plan.js";

export interface Reviewed {
  readonly invoices: Changed<StoredInvoice, InvoiceState>;
  readonly documents: Changed<DocumentRow, DocumentState>;
  readonly newRowIds: ReadonlySet<number>;
}

/** Journals what a review did to invoices that were there before, and warns a batch of what its reader cannot foresee. */
export async function tellOfChanges(
  change: Change | Batch,
  { invoices, documents, newRowIds }: Reviewed,
): Promise<void> {
  const batch = "book" in change ? change : null;
  const entries = invoices.flatMap(([row, state]): JournalEntry[] => {
    if (row.batch_id === batch?.id || row.mark === "undone") return [];
    const [before, after] = [valuesOf(row, row), valuesOf(row, state)];
    const entry = { subject: "invoice", subjectId: row.id, note: state.mark_reason };
    if (newRowIds.has(row.id)) return [{ ...entry, before: null, after }];
    const names = Object.keys(after).filter((name) => before[name] !== after[name]);
    const only = (values: JournalValues): JournalValues =>
      Object.fromEntries(names.map((name) => [name, values[name]]));
    return names.length > 0 ? [{ ...entry, before: only(before), after: only(after) }] : [];
  });
  await change.journal(entries);
  for (const [row, state] of invoices) {
    for (const warning of warningsOf(row, state)) batch?.book.record({ ...row, id: null }, "warning", warning);
  }
  for (const [document, { status, outcome, reason }] of documents) {
    if (status !== "pending" || document.status === "pending") continue;
    batch?.book.record(
      document,
      "warning",
      `now ${outcome === "held" ? "held" : "in conflict"}, as document ${document.id}: ${reason}`,
    );
  }
}

/** In the words of `setoff.invoices`. A status of null is one that its amounts decide: open, paid, credited or settled. */
function valuesOf(row: StoredInvoice, state: InvoiceState): JournalValues {
  const money = (minor: number): string => formatAmount(BigInt(minor), row.currency ?? "");
  const { mark, paid, credited, settled, contested, successor_id } = state;
  const amounts = { paid: money(paid), credited: money(credited), settled: money(settled) };
  return { mark, open_amount: money(openOf(row, state)), ...amounts, in_conflict: contested, successor_id };
}

function warningsOf(row: StoredInvoice, state: InvoiceState): string[] {
  const money = (minor: number): string => displayAmount(BigInt(minor), row.currency ?? "");
  const warnings: string[] = [];
  if (state.mark === "refused" && row.mark !== "refused") {
    const used = state.successor_id === null && state.paid + state.settled > 0;
    const caution = used
      ? `. ${money(state.paid + state.settled)} of it was paid or settled, which will count if it is sent again`
      : "";
    warnings.push(`withdrawn from the ledger: ${state.mark_reason}${caution}`);
  }
  if (state.carried > Math.max(0, row.carried)) {
    warnings.push(`${money(state.carried)} of it was already settled on the invoice whose place it takes`);
  }
  if (state.successor_id !== null && state.successor_id !== row.successor_id && state.settled > 0) {
    warnings.push(
      `${money(state.settled)} more was settled than invoice ${state.successor_id}, which takes its place, is for`,
    );
  }
  return warnings;
}
