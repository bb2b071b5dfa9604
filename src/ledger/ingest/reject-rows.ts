import type { RejectedRow } from "../../domain/admission/import-rows.js";
import { emptyDocument } from "../../domain/document.js";
import { addTallies, type Batch, type Tally } from "../batches.js";
import { admitDocuments } from "./admit-documents.js";

/** Keeps an import's unusable rows beside the unusable documents, and adds them to its tally. */
export async function withRejectedRows(batch: Batch, tally: Tally, rows: readonly RejectedRow[]): Promise<Tally> {
  if (rows.length === 0) return tally;
  const documents = rows.map(({ source, place, reason }) => ({ ...emptyDocument(source, "error", reason), place }));
  return addTallies(await admitDocuments(batch, [documents]), tally);
}
