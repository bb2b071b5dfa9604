import { type BatchSummary, isUrgent, NOTES_MAX, type Note, type Outcome, zeroCounts } from "./batch-summary.js";

type Subject = Pick<Note, "source" | "place"> & Partial<Pick<Note, "id" | "number">>;

/** Counts outcomes and keeps the first notes, those that need attention ahead of the rest. */
export class NoteBook {
  readonly #counts = zeroCounts();
  readonly #urgent: Note[] = [];
  readonly #other: Note[] = [];
  #noteCount = 0;

  count(outcome: Outcome, times = 1): void {
    this.#counts[outcome] += times;
  }

  /** Counts the outcome, and notes it unless it needs no word. A warning is only noted. */
  record(subject: Subject, outcome: Outcome | "warning", reason: string | null): void {
    if (outcome !== "warning") this.count(outcome);
    if (outcome === "added" || outcome === "duplicate") return;
    const { id = null, source, place, number = null } = subject;
    this.addNotes([{ id, outcome, source, place, number, reason: reason ?? "" }]);
  }

  /** For notes whose outcomes are counted apart. `omitted` more exist that were not fetched. */
  addNotes(notes: readonly Note[], omitted = 0): void {
    this.#noteCount += notes.length + omitted;
    for (const note of notes) {
      const kept = isUrgent(note.outcome) ? this.#urgent : this.#other;
      if (kept.length < NOTES_MAX) kept.push(note);
    }
  }

  add({ counts, notes, notesOmitted }: BatchSummary): void {
    for (const [outcome, times] of Object.entries(counts)) this.count(outcome as Outcome, times);
    this.addNotes(notes, notesOmitted);
  }

  summary(batchId: number | null = null): BatchSummary {
    const notes = [...this.#urgent, ...this.#other].slice(0, NOTES_MAX);
    return { batchId, counts: { ...this.#counts }, notes, notesOmitted: this.#noteCount - notes.length };
  }
}
