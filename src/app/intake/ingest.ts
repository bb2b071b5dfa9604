import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import { inBatch } from "../../ledger/batches.js";
import { admitDocuments } from "../../ledger/ingest/admit-documents.js";
import type { DocumentBatches } from "../../ledger/ingest/stage-documents.js";
import type { Database } from "../../ledger/ledger.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface Delivery {
  /** What `setoff.batches` calls it. */
  readonly label: string;
  /** Read while the ledger is locked and its connection busy, so it must not query the ledger. */
  readonly documents: DocumentBatches;
  /** Runs after the documents and in their transaction, to save a feed's cursor with the data it covers. */
  readonly alongside?: (tx: Database) => Promise<void>;
}

/** Takes in all of the documents or, if anything fails, none. */
export function ingestDocuments(context: Context, { label, documents, alongside }: Delivery): Promise<BatchSummary> {
  return change(context, { action: "ingest", touchesInvoices: true }, async (change) => {
    const summary = await inBatch(change, "documents", label, (batch) =>
      admitDocuments(batch, counted(documents, context.progress)),
    );
    await alongside?.(change.tx);
    return summary;
  });
}

async function* counted(batches: DocumentBatches, progress: Progress): AsyncIterable<readonly Document[]> {
  let count = 0;
  for await (const batch of batches) {
    count += batch.length;
    progress("Reading documents", count);
    yield batch;
  }
  progress("Writing the ledger");
}
