import { storable } from "../domain/admission/screen-document.js";
import { copyRows } from "./copy-rows.js";
import { sql } from "./kysely.js";
import type { Database } from "./ledger.js";

export type JournalValues = Readonly<Record<string, unknown>>;

/** One thing that a change did. Amounts in `before` and `after` are decimal strings in major units. */
export interface JournalEntry {
  readonly subject: string;
  readonly subjectId: string | number;
  readonly before: JournalValues | null;
  readonly after: JournalValues | null;
  readonly batchId?: number;
  readonly proposalId?: number;
  readonly note?: string | null;
  /** More about `after`, for a second operator to see and approve. The journal does not keep it. */
  readonly shown?: JournalValues;
}

export interface Author {
  readonly actor: string;
  /** The user whose token proved the actor, if any. */
  readonly userId?: number;
  /** A word or two that names the use case, such as `confirm`. */
  readonly action: string;
}

export type Journal = (entries: readonly JournalEntry[]) => Promise<void>;

const COLUMNS = [
  "change_id",
  "changed_at",
  "actor",
  "authenticated",
  "action",
  "subject",
  "subject_id",
  "before",
  "after",
];

/** Writes the entries of one change, in its transaction. A change that has none leaves no trace. */
export function journalOf(tx: Database, { actor, userId, action }: Author): Journal {
  let stamp: { id: bigint; at: string } | undefined;
  return async (entries) => {
    if (entries.length === 0) return;
    stamp ??= (
      await sql<{ id: bigint; at: string }>`
      select nextval('change_ids') as id, clock_timestamp()::text as at`.execute(tx)
    ).rows[0];
    const heading = [stamp.id, stamp.at, storable(actor), userId !== undefined, action];
    const rows = entries.map(({ subject, subjectId, before, after, batchId, proposalId, note }) => [
      ...[...heading, subject, subjectId, before && JSON.stringify(before), after && JSON.stringify(after)],
      ...[batchId ?? null, proposalId ?? null, storable(note ?? null)],
    ]);
    await copyRows(tx, "journal", [...COLUMNS, "batch_id", "proposal_id", "note"], rows);
  };
}
