import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Document } from "../../domain/document.js";
import { stopIfAborted } from "../../domain/errors.js";
import type { ListDifferences, ListTerms } from "../../domain/open-items.js";
import type { Progress } from "../../domain/progress.js";
import { layoutOf, type TableReading } from "../../domain/table-reading.js";
import { keepStream } from "../../feeds/containers/content.js";
import { admitDocuments } from "../../ledger/admission/admit-documents.js";
import { stagingLines } from "../../ledger/admission/staging.js";
import { type Batch, inBatch, recordLayouts } from "../../ledger/batches/in-batch.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface Consignment {
  /** What `setoff.batches` calls it. */
  readonly label: string;
  readonly documents: AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>;
  /** How its tables were read. It is complete once the documents have ended. */
  readonly tables?: readonly TableReading[];
  readonly list?: ListTerms | null;
}

/** A consignment that has been read to its end, ready for one `ingest`. */
export interface Delivery extends Omit<Consignment, "documents"> {
  readonly lines: AsyncIterable<string>;
  release(): void;
}

export interface Ingested extends BatchSummary {
  /** Null unless it was an open-items list. */
  readonly list: ListDifferences | null;
}

/** Reads the documents, onto disk if they are many. Call it before opening the ledger: a slow sender then holds no lock. */
export async function receive(
  { documents, ...rest }: Consignment,
  progress: Progress = () => {},
  signal?: AbortSignal,
): Promise<Delivery> {
  async function* counted(): AsyncIterable<readonly Document[]> {
    let count = 0;
    for await (const batch of documents) {
      stopIfAborted(signal);
      count += batch.length;
      progress("Reading documents", count);
      yield batch;
    }
  }
  async function* bytes(): AsyncIterable<Buffer> {
    for await (const chunk of stagingLines(counted(), Boolean(rest.list))) yield Buffer.from(chunk);
  }
  const ends = [0];
  const content = await keepStream(bytes(), (chunk) => ends.push(ends[ends.length - 1] + chunk.length));
  async function* lines(): AsyncIterable<string> {
    for (let index = 1; index < ends.length; index++) yield content.slice(ends[index - 1], ends[index]).toString();
  }
  return { ...rest, lines: lines(), release: content.release };
}

/** Takes in all of the documents or, if anything fails, none. `alongside` runs after them, in their transaction. */
export async function ingest(
  context: Context,
  { label, lines, tables, list: terms = null, release }: Delivery,
  alongside?: (batch: Batch) => Promise<void>,
): Promise<Ingested> {
  let list: ListDifferences | null = null;
  const admit = async (batch: Batch): Promise<void> => {
    batch.progress("Writing the ledger");
    if (tables) await recordLayouts(batch, tables.map(layoutOf));
    const unbalanced = tables?.find(({ printedTotal }) => printedTotal?.agrees === false)?.source;
    list = await admitDocuments(batch, lines, terms && { ...terms, unbalanced });
    await alongside?.(batch);
  };
  try {
    const kind = { action: "ingest", touchesInvoices: true };
    const summary = await change(context, kind, (change) => inBatch(change, "documents", label, admit));
    return { ...summary, list };
  } finally {
    release();
  }
}
