import type { Document } from "../domain/document.js";
import { DocumentQueue } from "./document-queue.js";

/** The invoice as it stands once the exchange system or its buyer has refused it. */
export function refusedDocument(document: Document, reason: string): Document {
  if (document.kind === "error") return document;
  const { awaitsAlias: _, ...rest } = document;
  return { ...rest, kind: "no-debt", reason, refused: true };
}

/**
 * Applies notices of refusal to the invoices they name. A notice may come after its invoice, so from the first
 * FatturaPA on everything waits, in order, for the end of the input.
 */
export async function* applyRefusals(batches: AsyncIterable<Document[]>): AsyncGenerator<Document[]> {
  const noticeSources = new Map<string, string>();
  const waiting = new DocumentQueue();
  const applied = (document: Document): Document => {
    const { transmission, number } = document;
    if (transmission === undefined) return document;
    const notice =
      noticeSources.get(refusalKey(transmission, null)) ?? noticeSources.get(refusalKey(transmission, number));
    return notice === undefined ? document : refusedDocument(document, `refused, according to the notice ${notice}`);
  };
  try {
    for await (const batch of batches) {
      for (const { refuses, source } of batch) {
        if (refuses !== undefined) noticeSources.set(refusalKey(refuses.transmission, refuses.number), source);
      }
      if (waiting.isEmpty && batch.every(({ transmission }) => transmission === undefined)) yield batch;
      else waiting.push(batch);
    }
    for (const batch of waiting.drain()) yield noticeSources.size === 0 ? batch : batch.map(applied);
  } finally {
    waiting.release();
  }
}

function refusalKey(transmission: string, number: string | null): string {
  return `${transmission}/${number ?? ""}`;
}
