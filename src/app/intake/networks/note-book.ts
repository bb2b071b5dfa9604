import {
  type BatchSummary,
  isUrgent,
  NOTES_MAX,
  type Note,
  type Outcome,
  zeroCounts,
} from "../../../domain/admission/batch-summary.js";

type Subject = Pick<Note, "source" | "place" | "number">;

/** Counts outcomes and keeps the first notes, for a reading that stores nothing. */
export class NoteBook {
  readonly #counts = zeroCounts();
  readonly #urgent: Note[] = [];
  readonly #other: Note[] = [];
  #noteCount = 0;

  count(outcome: Outcome): void {
    this.#counts[outcome]++;
  }

  note({ source, place, number }: Subject, outcome: Note["outcome"], reason: string): void {
    if (outcome !== "warning") this.count(outcome);
    this.#noteCount++;
    const notes = isUrgent(outcome) ? this.#urgent : this.#other;
    if (notes.length < NOTES_MAX) notes.push({ id: null, outcome, source, place, number, reason });
  }

  summary(): BatchSummary {
    const notes = [...this.#urgent, ...this.#other].slice(0, NOTES_MAX);
    return { batchId: null, counts: this.#counts, notes, notesOmitted: this.#noteCount - notes.length };
  }
}
