import type { BatchContents, BatchKind, BatchRecord } from "../../domain/batch.js";
import { readBatch, readBatches, readContents } from "../../ledger/batches/read-batches.js";
import { type Undoing, undoBatch } from "../../ledger/batches/undo-batch.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface ShownBatch {
  readonly batch: BatchRecord;
  readonly contents: BatchContents;
}

export interface Undone extends ShownBatch, Undoing {
  /** It was undone already, so nothing was done. */
  readonly repeated: boolean;
}

export function listBatches({ ledger }: Context, filter: { kind?: BatchKind; limit: number }): Promise<BatchRecord[]> {
  return readBatches(ledger.db, filter);
}

export function showBatch({ ledger }: Context, id: number): Promise<ShownBatch> {
  return readLedger(ledger, async (tx) => ({ batch: await readBatch(tx, id), contents: await readContents(tx, id) }));
}

/** Takes a batch back in one transaction. Its `contents` list what the undo changed. A repeat changes nothing. */
export function undo(context: Context, id: number, note: string | null = null): Promise<Undone> {
  return change(context, { action: "undo", touchesInvoices: true }, async (change) => {
    const record = await readBatch(change.tx, id);
    const repeated = record.status === "undone";
    const undoing = repeated ? { repeats: [], notes: [] } : await undoBatch(change, record, note);
    return {
      ...undoing,
      repeated,
      batch: await readBatch(change.tx, id),
      contents: await readContents(change.tx, id, "undo"),
    };
  });
}
