import { screenDocument } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";

/** What each document would become, each judged alone: duplicates, conflicts and aliases are the ledger's to find. */
export async function* inspect(
  batches: AsyncIterable<readonly Document[]>,
  progress: Progress,
): AsyncGenerator<Document[]> {
  let count = 0;
  for await (const documents of batches) {
    count += documents.length;
    progress("Reading documents", count);
    yield documents.map(screenDocument);
  }
}
