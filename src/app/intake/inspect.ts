import { Notices, noticeIn } from "../../domain/admission/notices.js";
import { screenDocument } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import { BatchQueue } from "../../feeds/batch-queue.js";

/**
 * What each document would become, judged alone but for the exchange system's notices: duplicates, conflicts and
 * aliases are the ledger's to find. A notice may follow its invoice, so from the first FatturaPA on all must wait.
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
      for (const notice of documents.flatMap((document) => noticeIn(document) ?? [])) notices.add(notice);
      if (waiting.isEmpty && documents.every(({ transmission }) => transmission === undefined)) yield documents;
      else waiting.push(documents);
    }
    for (const documents of waiting.drain()) yield documents.map((document) => withFate(document, notices));
  } finally {
    waiting.release();
  }
}

function withFate(document: Document, notices: Notices): Document {
  const fate = notices.fateOf(document);
  if (fate === null || document.kind === "error" || document.kind === "no-debt") return document;
  return { ...document, kind: fate.kind === "refused" ? "no-debt" : "held", reason: fate.reason };
}
