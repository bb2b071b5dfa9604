import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import type { ReadOptions } from "../../domain/read-options.js";
import { readDocuments } from "../../feeds/read-documents.js";
import { inBatch } from "../../ledger/batches.js";
import { admitDocuments } from "../../ledger/ingest/admit-documents.js";
import type { DocumentBatches } from "../../ledger/ingest/stage-documents.js";
import { type Database, type Ledger, withLedger } from "../../ledger/ledger.js";
import { changeStores } from "../change.js";
import type { StoreSettings } from "../settings.js";

export interface Delivery {
  /** What `setoff.batches` calls it. */
  readonly label: string;
  /** Read while the ledger is locked and its connection busy, so it must not query the ledger. */
  readonly documents: DocumentBatches;
  /** Runs after the documents and in their transaction, to save a feed's cursor with the data it covers. */
  readonly alongside?: (tx: Database) => Promise<void>;
}

export function ingestPaths(
  settings: StoreSettings,
  paths: readonly string[],
  options: ReadOptions,
  progress: Progress,
): Promise<BatchSummary> {
  const delivery = { label: paths.join(" "), documents: readDocuments(paths, options) };
  return withLedger(settings, (ledger) => ingestDocuments(settings, ledger, delivery, progress));
}

/** Takes in all of the documents or, if anything fails, none. */
export function ingestDocuments(
  settings: StoreSettings,
  ledger: Ledger,
  { label, documents, alongside }: Delivery,
  progress: Progress,
): Promise<BatchSummary> {
  return changeStores(settings, ledger, progress, async (change) => {
    const summary = await inBatch(change, "documents", label, (batch) =>
      admitDocuments(batch, counted(documents, progress)),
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
