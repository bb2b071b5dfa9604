/** Every document ends in exactly one of these. */
export type Outcome = "added" | "duplicate" | "conflict" | "held" | "no-debt" | "rejected";

/** Something about one document or row that people should hear of. */
export interface Note {
  /** Its id in `setoff.documents`, if it was set aside there. */
  readonly id: number | null;
  readonly outcome: Exclude<Outcome, "added" | "duplicate"> | "warning";
  readonly source: string;
  readonly place: string | null;
  readonly number: string | null;
  readonly reason: string;
}

export interface BatchSummary {
  /** Null when nothing was stored. */
  readonly batchId: number | null;
  readonly counts: Readonly<Record<Outcome, number>>;
  /** The first NOTES_MAX, those that need attention ahead of the rest. */
  readonly notes: readonly Note[];
  readonly notesOmitted: number;
}

export const NOTES_MAX = 1_000;

export function zeroCounts(): Record<Outcome, number> {
  return { added: 0, duplicate: 0, conflict: 0, held: 0, "no-debt": 0, rejected: 0 };
}

export function countRead(counts: BatchSummary["counts"]): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

/** Whether some input was not taken, and waits for a person. */
export function needsAttention({ counts }: Pick<BatchSummary, "counts">): boolean {
  return counts.conflict + counts.held + counts.rejected > 0;
}

/** Whether there were errors and not one debt. */
export function isUnreadable({ counts }: Pick<BatchSummary, "counts">): boolean {
  return counts.added === 0 && counts.rejected > 0;
}

export function isUrgent(outcome: Note["outcome"]): boolean {
  return outcome !== "warning" && outcome !== "no-debt";
}

/** The outcome of a document that is no debt or credit, by its kind. */
export const SET_ASIDE_AS = { held: "held", "no-debt": "no-debt", error: "rejected" } as const;

/** What a member is told in place of the ledger's own reason, which may name other companies, amounts and files. */
export const REASONS_FOR_MEMBERS = {
  conflict: "it conflicts with another document in the ledger, and the operator will decide",
  held: "it is held until the operator has looked at it",
  "no-debt": "it makes no debt",
  rejected: "it could not be taken",
} as const satisfies Record<Exclude<Note["outcome"], "warning">, string>;
