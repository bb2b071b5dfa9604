import { isDeepStrictEqual } from "node:util";
import type { InvoiceTotals } from "../../../domain/open-invoices.js";
import { type Neo4jGraph, withNeo4jGraph } from "../../../graph/neo4j/graph.js";
import type { Neo4jSettings } from "../../settings.js";
import { type Finding, orFailure } from "./finding.js";

export interface ExpectedGraph {
  readonly key: string;
  readonly totals: readonly InvoiceTotals[];
}

/** The first release with `CALL (variable) { ... }`. */
const NEO4J_VERSION_MIN = "5.23";

/** Reads only. `expected` is null when the ledger could not be opened, which leaves just the server to check. */
export function examineGraph(settings: Neo4jSettings, expected: ExpectedGraph | null): Promise<Finding[]> {
  return orFailure("neo4j", () =>
    withNeo4jGraph(settings, expected?.key ?? "", async (graph) => {
      const version = await graph.serverVersion();
      if (version.localeCompare(NEO4J_VERSION_MIN, "en", { numeric: true }) < 0) {
        return [{ check: "neo4j", status: "failed", detail: `Neo4j ${version} is older than ${NEO4J_VERSION_MIN}` }];
      }
      const keys = await graph.allKeys();
      const others = keys.filter((key) => key !== graph.key);
      const shared = expected && others.length > 0 ? `, which holds other ledgers' graphs too (${others.length})` : "";
      const server: Finding = { check: "neo4j", status: "ok", detail: `Neo4j ${version}${shared}` };
      return expected ? [server, await compare(graph, keys.includes(graph.key), expected)] : [server];
    }),
  );
}

async function compare(graph: Neo4jGraph, written: boolean, { key, totals }: ExpectedGraph): Promise<Finding> {
  // The query fails when its index has been dropped, which the next update mends too.
  const found = written ? await graph.totals().catch(() => null) : [];
  return isDeepStrictEqual(found, totals)
    ? { check: "graph", status: "ok", detail: `graph ${key} equals the ledger` }
    : {
        check: "graph",
        status: "warning",
        detail: `graph ${key} differs from the ledger; the next run mends it, as does setoff graph rebuild`,
      };
}
