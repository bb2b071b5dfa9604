import { int } from "neo4j-driver";
import type { Candidates, Closeness } from "../../domain/candidates.js";
import type { InvoiceTotals } from "../../domain/open-invoices.js";
import { CandidateCollector, NEAREST_AMOUNTS } from "../candidate-collector.js";
import { closenessLimits } from "../closeness.js";
import { indexOfId } from "../network-builder.js";
import { Connection, type Neo4jAccess, type Parameters, retryCollisions, statusOf } from "./connection.js";
import { GraphWriter } from "./graph-writer.js";

/** One currency's open invoices, less those that the ledger rules out. */
export interface Scope {
  readonly currency: string;
  readonly excludedInvoiceIds: readonly number[];
}

/** Neo4j runs each query on one core, so the search for paths is split by company. */
const PATH_LANES = 2;

type TotalsRow = { currency: string } & Record<"count" | "high" | "low" | "checksum", bigint>;

export async function withNeo4jGraph<Result>(
  access: Neo4jAccess,
  key: string,
  work: (graph: Neo4jGraph) => Promise<Result>,
): Promise<Result> {
  const connection = await Connection.open(access);
  try {
    return await work(new Neo4jGraph(connection, key));
  } finally {
    await connection.close();
  }
}

/** One ledger's open invoices in Neo4j. Other ledgers' graphs, under other keys, are never read or touched. */
export class Neo4jGraph {
  readonly #connection: Connection;

  constructor(
    connection: Connection,
    readonly key: string,
  ) {
    this.#connection = connection;
  }

  async claim(ledgerId: string): Promise<GraphWriter> {
    for (const query of ["constrain-ledgers", "index-companies", "await-indexes"]) {
      await retryCollisions(() => this.#connection.run(query));
    }
    return GraphWriter.claim(this.#connection, this.key, ledgerId);
  }

  async serverVersion(): Promise<string> {
    return (await this.#connection.run<{ version: string }>("server-version"))[0].version;
  }

  /** The keys of all the graphs on this server, this one included once it has been written. */
  async allKeys(): Promise<string[]> {
    return (await this.#connection.run<{ key: string }>("list-ledgers")).map(({ key }) => key);
  }

  /** Null when a property has been changed into something that cannot be added up. */
  async totals(): Promise<InvoiceTotals[] | null> {
    try {
      const rows = await this.#connection.run<TotalsRow>("totals", { ledger: this.key });
      if (rows.some(({ high }) => typeof high !== "bigint")) return null;
      return rows.map(({ high, low, ...row }) => ({ ...row, sum: (high << 32n) + low }));
    } catch (error) {
      if (/Statement\.(Type|Arithmetic|Argument)Error/.test(statusOf(error))) return null;
      throw error;
    }
  }

  /** The queries run side by side, and beside the reading of the network whose ids they need. */
  async findCandidates(scope: Scope, closeness: Closeness, invoiceIds: Promise<Int32Array>): Promise<Candidates> {
    const within = this.#within(scope);
    const parameters = { ...within, ...closenessLimits(closeness), nearest: int(NEAREST_AMOUNTS) };
    const pairs: number[][] = [];
    const pathEnds: number[] = [];
    const addPaths = ([ends]: [bigint[]]): void => {
      for (const id of ends) pathEnds.push(Number(id));
    };
    const searches = [
      this.#connection.stream<[bigint[]]>("bilateral-pairs", within, ([ids]) => pairs.push(ids.map(Number))),
      ...Array.from({ length: PATH_LANES }, (_, lane) =>
        this.#connection.stream("close-paths", { ...parameters, lane: int(lane), lanes: int(PATH_LANES) }, addPaths),
      ),
    ];
    // All must have ended before a failure is thrown, since the caller may then use the same connections.
    await Promise.allSettled([invoiceIds, ...searches]);
    const [ids] = await Promise.all([invoiceIds, ...searches]);
    const collector = new CandidateCollector(ids.length);
    for (const pair of pairs) collector.addPair(pair.map((id) => indexOfId(ids, id)));
    for (let end = 0; end < pathEnds.length; end += 2) {
      collector.addPath(indexOfId(ids, pathEnds[end]), indexOfId(ids, pathEnds[end + 1]));
    }
    return collector.finish();
  }

  #within({ currency, excludedInvoiceIds }: Scope): Parameters {
    return { ledger: this.key, currency, excluded: excludedInvoiceIds.map((id) => int(id)) };
  }
}
