import { claimOf } from "../../domain/admission/claim.js";
import { Notices } from "../../domain/admission/notices.js";
import { screenDocument } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import { BatchQueue } from "../../feeds/batch-queue.js";

/**
 * What each document would become, judged alone but for notices and status messages: duplicates, conflicts and
 * aliases are the ledger's to find. A notice may follow its invoice, so from the first e-invoice on all must wait.
 */
export async function* inspect(
  batches: AsyncIterable<readonly Document[]>,
  progress: Progress,
): AsyncGenerator<Document[]> {
  const notices = new Notices();
  const waiting = new BatchQueue<Document>();
  let count = 0;
  try {
    for await (const read of batches) {
      count += read.length;
      progress("Reading documents", count);
      const documents = read.map(screenDocument);
      for (const document of documents) notices.hear(document);
      if (waiting.isEmpty && !documents.some(mayBeCited)) yield documents;
      else waiting.push(documents);
    }
    for (const documents of waiting.drain()) yield documents.map((document) => withFate(document, notices));
  } finally {
    waiting.release();
  }
}

/** An e-invoice is a whole file, or a body of a FatturaPA. */
function mayBeCited({ transmission, number, place }: Document): boolean {
  return transmission !== undefined || (number !== null && place === null);
}

function withFate(document: Document, notices: Notices): Document {
  if (document.kind === "error" || document.kind === "no-debt") return document;
  const fate = notices.fateOf(claimOf(document, (party) => party?.id ?? null));
  if (fate === null) return document;
  return { ...document, kind: fate.kind === "refused" ? "no-debt" : "held", reason: fate.reason };
}
