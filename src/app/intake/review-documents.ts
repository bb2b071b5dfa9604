import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import { dismissDocuments, releaseDocuments } from "../../ledger/documents/decide-documents.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export function release(context: Context, ids: readonly number[]): Promise<BatchSummary> {
  return change(context, { action: "release", touchesInvoices: true }, (change) =>
    inBatch(change, "release", `documents ${ids.join(" ")}`, (batch) => releaseDocuments(batch, ids)),
  );
}

/** Returns the ids that were not dismissed before. */
export function dismiss(context: Context, ids: readonly number[]): Promise<number[]> {
  return change(context, { action: "dismiss", touchesInvoices: false }, (change) => dismissDocuments(change, ids));
}
