import { z } from "../../app/zod.js";
import { type BatchSummary, countRead } from "../../domain/admission/batch-summary.js";
import { count, id, type JsonOf, maybeText, text } from "../fields.js";

export const NOTE = z
  .object({
    id: id.nullable().describe("The document's, if it was set aside."),
    outcome: z.enum(["conflict", "held", "no-debt", "rejected", "warning"]),
    source: maybeText,
    place: maybeText,
    number: maybeText,
    reason: text,
  })
  .meta({ id: "Note", description: "Something about one document or row that people should hear of." });

export const OUTCOME_COUNTS = {
  read: count,
  added: count,
  duplicates: count,
  conflicts: count,
  held: count,
  no_debt: count,
  rejected: count,
};

/** What became of the documents or rows that were read. */
export const BATCH_SUMMARY = z.object({
  batch_id: id.nullable(),
  ...OUTCOME_COUNTS,
  notes: z.array(NOTE),
  notes_omitted: count,
});

export type BatchJson = JsonOf<typeof BATCH_SUMMARY>;

export function batchJson({ batchId, counts, notes, notesOmitted }: BatchSummary): BatchJson {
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
