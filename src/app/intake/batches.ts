import type { BatchContents, BatchRecord } from "../../domain/batch.js";
import { readBatch, readContents } from "../../ledger/batches/read-batches.js";
import { type Undoing, undoBatch } from "../../ledger/batches/undo-batch.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface Undone extends Undoing {
  readonly batch: BatchRecord;
  readonly contents: BatchContents;
  /** It was undone already, so nothing was done. */
  readonly repeated: boolean;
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
