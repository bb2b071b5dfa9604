import { type BatchSummary, countRead, type Note, type Outcome } from "../domain/admission/batch-summary.js";
import { locate } from "../domain/admission/invoice-key.js";
import { printable } from "./output.js";

const NOTES_SHOWN_MAX = 20;

/** What a command calls the things it reads, and each outcome where the usual word would mislead. */
export interface BatchWords extends Partial<Record<Outcome, string>> {
  readonly one: string;
  readonly many: string;
  /** The view that lists what was not taken. */
  readonly view: string;
}

export const DOCUMENT_WORDS: BatchWords = { one: "document", many: "documents", view: "setoff.documents" };

const OUTCOME_WORDS: Record<Outcome, string> = {
  added: "added",
  duplicate: "already known",
  conflict: "in conflict",
  held: "held",
  "no-debt": "with no debt",
  rejected: "rejected",
};

export function batchJson({ batchId, counts, notes, notesOmitted }: BatchSummary): Record<string, unknown> {
  return {
    batch_id: batchId,
    read: countRead(counts),
    added: counts.added,
    duplicates: counts.duplicate,
    conflicts: counts.conflict,
    held: counts.held,
    no_debt: counts["no-debt"],
    rejected: counts.rejected,
    notes,
    notes_omitted: notesOmitted,
  };
}

export function batchText(summary: BatchSummary, words: BatchWords = DOCUMENT_WORDS): string {
  const { batchId, counts, notes, notesOmitted } = summary;
  const read = countRead(counts);
  const outcomes = (Object.keys(OUTCOME_WORDS) as Outcome[])
    .filter((outcome) => outcome === "added" || counts[outcome] > 0)
    .map((outcome) => `${counts[outcome].toLocaleString("en")} ${words[outcome] ?? OUTCOME_WORDS[outcome]}`);
  const batch = batchId === null ? "" : ` (batch ${batchId})`;
  const lines = [
    `Read ${read.toLocaleString("en")} ${read === 1 ? words.one : words.many}${batch}: ${outcomes.join(", ")}.`,
    ...noteLines(notes),
  ];
  const more = Math.max(0, notes.length - NOTES_SHOWN_MAX) + notesOmitted;
  if (more > 0) lines.push(`  and ${more.toLocaleString("en")} more${batchId === null ? "" : `: see ${words.view}`}`);
  return lines.join("\n");
}

export function noteLines(notes: readonly Note[]): string[] {
  return notes.slice(0, NOTES_SHOWN_MAX).map(noteLine);
}

function noteLine(note: Note): string {
  const label = note.id === null || !["held", "conflict"].includes(note.outcome) ? "" : ` #${note.id}`;
  const number = note.number === null ? "" : ` (number ${note.number})`;
  return printable(`  ${note.outcome}${label}: ${locate(note)}${number}: ${note.reason}`);
}
