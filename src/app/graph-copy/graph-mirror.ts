import { isDeepStrictEqual } from "node:util";
import { SetoffError } from "../../domain/errors.js";
import type { InvoiceTotals } from "../../domain/open-invoices.js";
import type { Progress } from "../../domain/progress.js";
import type { Neo4jAccess } from "../../graph/neo4j/connection.js";
import { type Neo4jGraph, withNeo4jGraph } from "../../graph/neo4j/graph.js";
import type { GraphWriter } from "../../graph/neo4j/graph-writer.js";
import { withAdvisoryLock } from "../../ledger/advisory-lock.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database, Ledger } from "../../ledger/ledger.js";
import {
  type Bulk,
  graphKeyOf,
  type IdRange,
  lastInvoiceId,
  openTotals,
  readChanges,
  readCompaniesAfter,
} from "../../ledger/open-invoices/changes.js";

/** One page is built while another commits. Pages that remove invoices would deadlock, so they go one by one. */
export const ADDING_LANES = 2;

/**
 * Runs the work on one snapshot of the ledger, with the graph to itself. The snapshot is taken after the lock,
 * so it is never older than what an earlier holder wrote.
 */
export async function withGraphMirror<Result>(
  { neo4j, home }: { neo4j: Neo4jAccess; home: string },
  ledger: Ledger,
  progress: Progress,
  work: (mirror: GraphMirror) => Promise<Result>,
): Promise<Result> {
  return withNeo4jGraph(neo4j, await graphKeyOf(ledger, home), (graph) => {
    progress("Waiting for the graph");
    return withAdvisoryLock(ledger, "graph", async () => {
      const writer = await graph.claim(ledger.id);
      return readLedger(ledger, (tx, version) => work(new GraphMirror(tx, version, graph, writer, progress)));
    });
  });
}

/** Makes the graph equal to one snapshot of the ledger. It may be killed at any point. */
export class GraphMirror {
  constructor(
    readonly tx: Database,
    readonly version: number,
    readonly graph: Neo4jGraph,
    readonly writer: GraphWriter,
    readonly progress: Progress,
  ) {}

  /** Writes what changed since the graph's version, at a cost that does not grow with the ledger. */
  async catchUp(): Promise<void> {
    const { version } = this.writer.progress;
    const isUsable = version !== null && version <= this.version;
    if (!isUsable) await this.#erase();
    if (!isUsable || version < this.version) await this.#writeChangesSince(isUsable ? version : 0);
  }

  /** Completes a graph that was whole before this bulk, and has been given it. */
  catchUpAfter({ version, arrivals }: Bulk): Promise<void> {
    return arrivals ? this.#writeChangesSince(version, arrivals) : this.#writeChangesSince(version + 1);
  }

  /** Catches up and compares every invoice, as a run needs. A graph that differs is rebuilt. */
  async update(): Promise<InvoiceTotals[]> {
    await this.catchUp();
    return (await this.#agreedTotals()) ?? this.rebuild();
  }

  async rebuild(): Promise<InvoiceTotals[]> {
    await this.#erase();
    await this.#writeChangesSince(0);
    const totals = await this.#agreedTotals();
    if (!totals)
      throw new SetoffError("the graph differs from the ledger just after a rebuild: is it being edited?", {
        code: "graph_failed",
      });
    return totals;
  }

  #erase(): Promise<void> {
    this.progress("Erasing the graph");
    return this.writer.erase();
  }

  async #writeChangesSince(version: number, foreseen?: IdRange): Promise<void> {
    const { tx, writer } = this;
    const known = writer.progress;
    this.progress("Writing the graph");
    await writer.record({ lastInvoiceId: Math.max(known.lastInvoiceId, await lastInvoiceId(tx)) });
    await writeWhileReading(readCompaniesAfter(tx, known.lastCompanyId), 1, (page) => writer.addCompanies(page));
    const lanes = known.lastInvoiceId === 0 ? ADDING_LANES : 1;
    let written = 0;
    await writeWhileReading(readChanges(tx, version, known.lastInvoiceId, foreseen), lanes, async (page) => {
      await writer.applyChanges(page, known.lastInvoiceId);
      written += page.length;
      this.progress("Writing the graph", written);
    });
    await writer.record({ version: this.version });
  }

  async #agreedTotals(): Promise<InvoiceTotals[] | null> {
    this.progress("Checking the graph");
    const [inLedger, inGraph] = await Promise.all([openTotals(this.tx), this.graph.totals()]);
    return isDeepStrictEqual(inLedger, inGraph) ? inLedger : null;
  }
}

/** Reads the next page while up to `lanes` earlier ones are being written. One lane writes them in order. */
export async function writeWhileReading<Page>(
  pages: AsyncIterable<Page> | Iterable<Page>,
  lanes: number,
  write: (page: Page) => Promise<void>,
): Promise<void> {
  const writing: Promise<void>[] = [];
  for await (const page of pages) {
    if (writing.length === lanes) await writing.shift();
    const written = write(page);
    // Its failure is thrown by a later await, and must not count as unhandled until then.
    written.catch(() => {});
    writing.push(written);
  }
  await Promise.all(writing);
}
