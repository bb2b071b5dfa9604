import { type BatchSummary, isUrgent, NOTES_MAX, type Note, type Outcome, zeroCounts } from "./batch-summary.js";
import { NOTHING_LEFT } from "./screen-document.js";

const ALL_PREPAID = "no invoice here has anything left to pay: some programs print every total as prepaid";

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
    this.addNotes(
      notes.filter(({ reason }) => reason !== ALL_PREPAID),
      notesOmitted,
    );
  }

  summary(batchId: number | null = null): BatchSummary {
    const notes = [...this.#urgent, ...this.#other].slice(0, NOTES_MAX);
    const notesOmitted = this.#noteCount - notes.length;
    return { batchId, counts: { ...this.#counts }, notes: [...this.#prepaidWarning(), ...notes], notesOmitted };
  }

  #prepaidWarning(): Note[] {
    const { added, duplicate, conflict, held } = this.#counts;
    // Only an e-invoice is a whole file.
    const prepaid = this.#other.find(({ reason, place }) => reason === NOTHING_LEFT && place === null);
    if (prepaid === undefined || added + duplicate + conflict + held > 0) return [];
    return [{ ...prepaid, id: null, number: null, outcome: "warning", reason: ALL_PREPAID }];
  }
}
