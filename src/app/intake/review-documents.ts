import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Progress } from "../../domain/progress.js";
import { inBatch } from "../../ledger/batches.js";
import { changeLedger } from "../../ledger/change-ledger.js";
import { dismissDocuments, releaseDocuments } from "../../ledger/documents/decide-documents.js";
import { type ListedDocument, listPendingDocuments } from "../../ledger/documents/list-documents.js";
import { withLedger } from "../../ledger/ledger.js";
import { changeStores } from "../change.js";
import type { StoreSettings } from "../settings.js";

export function listPending(settings: StoreSettings): Promise<ListedDocument[]> {
  return withLedger(settings, ({ db }) => listPendingDocuments(db));
}

export function release(settings: StoreSettings, ids: readonly number[], progress: Progress): Promise<BatchSummary> {
  return withLedger(settings, (ledger) =>
    changeStores(settings, ledger, progress, (change) =>
      inBatch(change, "release", `documents ${ids.join(" ")}`, (batch) => releaseDocuments(batch, ids)),
    ),
  );
}

/** Returns the ids that were not dismissed before. */
export function dismiss(settings: StoreSettings, ids: readonly number[]): Promise<number[]> {
  return withLedger(settings, (ledger) => changeLedger(ledger, (tx) => dismissDocuments(tx, ids)));
}
