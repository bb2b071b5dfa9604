import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { NoteBook } from "../../domain/admission/note-book.js";
import { storable } from "../../domain/admission/screen-document.js";
import type { BatchKind } from "../../domain/batch.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";

/** A batch being written. Its journal entries point to it, and its book counts what it reads. */
export interface Batch extends Change {
  readonly id: number;
  readonly book: NoteBook;
}

const LABEL_CHARACTERS_MAX = 1_000;

export function batchOf(change: Change, id: number): Batch {
  const journal: Change["journal"] = (entries) => change.journal(entries.map((entry) => ({ ...entry, batchId: id })));
  return { ...change, id, journal, book: new NoteBook() };
}

/** Runs the work as one recorded batch of the change that is under way. */
export async function inBatch(
  change: Change,
  kind: BatchKind,
  fullLabel: string,
  work: (batch: Batch) => Promise<void>,
): Promise<BatchSummary> {
  const label = storable(fullLabel.slice(0, LABEL_CHARACTERS_MAX));
  const { rows } = await sql<{ id: number }>`
    insert into batches (kind, label, actor) values (${kind}, ${label}, ${storable(change.actor)})
    returning id`.execute(change.tx);
  const batch = batchOf(change, rows[0].id);
  await work(batch);
  const summary = batch.book.summary(batch.id);
  const { added, duplicate: duplicates, conflict: conflicts, held, "no-debt": no_debt, rejected } = summary.counts;
  await sql`
    update batches set added = ${added}, duplicates = ${duplicates}, conflicts = ${conflicts}, held = ${held},
      no_debt = ${no_debt}, rejected = ${rejected}
    where id = ${batch.id}`.execute(change.tx);
  const after = { kind, label, added, duplicates, conflicts, held, no_debt, rejected };
  await batch.journal([{ subject: "batch", subjectId: batch.id, before: null, after }]);
  return summary;
}

/** Records that the batch read again what the batches of the query's one column had brought. */
export async function relyOn({ tx, id }: Batch, batchIds: ReturnType<typeof sql>): Promise<void> {
  await sql`
    insert into reliances select distinct earlier.id, ${id}::integer from (${batchIds}) earlier (id)
    where earlier.id <> ${id} on conflict do nothing`.execute(tx);
}

export async function recordLayouts({ tx, id }: Batch, layouts: readonly string[]): Promise<void> {
  await sql`update batches set layouts = ${[...new Set(layouts)].map(storable)}::text[] where id = ${id}`.execute(tx);
}
