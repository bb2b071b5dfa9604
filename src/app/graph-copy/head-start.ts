import type { InvoiceChange } from "../../domain/open-invoices.js";
import { BatchQueue } from "../../feeds/batch-queue.js";
import { type Neo4jGraph, withNeo4jGraph } from "../../graph/neo4j/graph.js";
import type { GraphWriter } from "../../graph/neo4j/graph-writer.js";
import { releaseAdvisoryLock, tryAdvisoryLock } from "../../ledger/advisory-lock.js";
import { type Change, readLedger } from "../../ledger/change-ledger.js";
import { type Bulk, graphKeyOf, readCompaniesAfter } from "../../ledger/open-invoices/changes.js";
import type { Context } from "../context.js";
import { ADDING_LANES, GraphMirror, writeWhileReading } from "./graph-mirror.js";
import { afterChange, syncGraph } from "./sync-graph.js";

const INVOICES_IN_MEMORY = 200_000;

/** Makes a change and brings the graph up to it. It fails before the change if Neo4j cannot be reached. */
export async function withGraphFollowing<Result>(
  context: Context,
  { neo4j, home }: NonNullable<Context["graph"]>,
  makeChange: (foresee: Change["foresee"]) => Promise<Result>,
): Promise<Result> {
  return withNeo4jGraph(neo4j, await graphKeyOf(context.ledger, home), async (graph) => {
    const headStart = new HeadStart(context, graph);
    try {
      const result = await makeChange((bulk) => headStart.begin(bulk));
      await headStart.finish();
      return result;
    } finally {
      await headStart.release();
    }
  });
}

/**
 * Writes a bulk of invoices to the graph while Postgres is still writing it. The graph has no version meanwhile, so a
 * change that then fails costs a rebuild.
 */
class HeadStart {
  readonly #pages = new BatchQueue<InvoiceChange>(INVOICES_IN_MEMORY);
  #holdsLock = false;
  #isAbandoned = false;
  #begun: { writer: GraphWriter; bulk: Bulk } | null = null;
  #writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    private readonly graph: Neo4jGraph,
  ) {}

  async begin(bulk: Bulk): Promise<void> {
    const { tx, version, arrivals } = bulk;
    if (this.#holdsLock) return;
    // Waiting for the graph here would keep every other change waiting too.
    this.#holdsLock = await tryAdvisoryLock(tx, "graph");
    if (!this.#holdsLock) return;
    const writer = await this.graph.claim(this.context.ledger.id);
    if (version === 0 && writer.progress.version === null) await writer.erase();
    if (writer.progress.version !== version) return;
    const lastKnownId = writer.progress.lastInvoiceId;
    await writer.record({ version: null, lastInvoiceId: arrivals?.lastId ?? lastKnownId });
    this.#begun = { writer, bulk };
    for await (const page of readCompaniesAfter(tx, writer.progress.lastCompanyId)) {
      this.#queue(() => writer.addCompanies(page));
    }
    for await (const page of bulk.read()) this.#pages.push(page);
    this.#queue(() =>
      writeWhileReading(this.#pages.drain(), arrivals ? ADDING_LANES : 1, async (page) => {
        if (!this.#isAbandoned) await writer.applyChanges(page, lastKnownId);
      }),
    );
  }

  async finish(): Promise<void> {
    if (this.#begun === null) {
      await this.#unlock();
      return syncGraph(this.context);
    }
    const { writer, bulk } = this.#begun;
    const { ledger, progress } = this.context;
    progress("Writing the graph");
    await afterChange(async () => {
      await this.#writing;
      await readLedger(ledger, (tx, version) =>
        new GraphMirror(tx, version, this.graph, writer, progress).catchUpAfter(bulk),
      );
    });
  }

  async release(): Promise<void> {
    this.#isAbandoned = true;
    await this.#writing.catch(() => {});
    this.#pages.release();
    await this.#unlock();
  }

  async #unlock(): Promise<void> {
    if (this.#holdsLock) await releaseAdvisoryLock(this.context.ledger.db, "graph");
    this.#holdsLock = false;
  }

  #queue(write: () => Promise<void>): void {
    this.#writing = this.#writing.then(write);
    // `finish` throws its failure, which must not count as unhandled until then.
    this.#writing.catch(() => {});
  }
}
