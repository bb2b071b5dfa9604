import { sql } from "kysely";
import {
  type BatchSummary,
  isUrgent,
  NOTES_MAX,
  type Note,
  type Outcome,
  zeroCounts,
} from "../domain/admission/batch-summary.js";
import { storable } from "../domain/admission/screen-document.js";
import type { Change } from "./change-ledger.js";

export type BatchKind = "documents" | "release" | "payments" | "companies" | "aliases";

/** A batch being written, inside the change that writes it. */
export interface Batch extends Change {
  readonly id: number;
}

/** A summary before its batch is closed. `noteCount` includes the notes left out. */
export interface Tally {
  readonly counts: BatchSummary["counts"];
  readonly notes: readonly Note[];
  readonly noteCount: number;
}

const LABEL_CHARACTERS_MAX = 1_000;

/** Runs the work as one recorded batch of the change that is under way. */
export async function inBatch(
  change: Change,
  kind: BatchKind,
  label: string,
  work: (batch: Batch) => Promise<Tally>,
): Promise<BatchSummary> {
  const { rows } = await sql<{ id: number }>`
    insert into batches (kind, label) values (${kind}, ${storable(label.slice(0, LABEL_CHARACTERS_MAX))})
    returning id`.execute(change.tx);
  const [{ id }] = rows;
  const { counts, notes, noteCount } = await work({ ...change, id });
  await sql`
    update batches set added = ${counts.added}, duplicates = ${counts.duplicate}, conflicts = ${counts.conflict},
      held = ${counts.held}, no_debt = ${counts["no-debt"]}, rejected = ${counts.rejected}
    where id = ${id}`.execute(change.tx);
  const urgentFirst = notes.toSorted((one, other) => Number(isUrgent(other.outcome)) - Number(isUrgent(one.outcome)));
  const shown = urgentFirst.slice(0, NOTES_MAX);
  return { batchId: id, counts, notes: shown, notesOmitted: noteCount - shown.length };
}

export function tallyOf(counts: Partial<Tally["counts"]>, notes: readonly Note[] = []): Tally {
  return { counts: { ...zeroCounts(), ...counts }, notes, noteCount: notes.length };
}

export function addTallies(one: Tally, other: Tally): Tally {
  const counts = zeroCounts();
  for (const outcome of Object.keys(counts) as Outcome[]) counts[outcome] = one.counts[outcome] + other.counts[outcome];
  return { counts, notes: [...one.notes, ...other.notes], noteCount: one.noteCount + other.noteCount };
}
