import { SetoffError, UsageError } from "../../domain/errors.js";
import type { InvoiceTotals } from "../../domain/open-invoices.js";
import type { Context } from "../context.js";

/** Fails now, before any long work or change, if a configured Neo4j cannot be reached. */
export async function reachGraph({ graph }: Context): Promise<void> {
  if (!graph) return;
  const { Connection } = await import("../../graph/neo4j/connection.js");
  await (await Connection.open(graph.neo4j)).close();
}

/** Brings Neo4j, if there is one, up to the ledger. Call it after each change, outside any transaction. */
export async function syncGraph({ graph, ledger, progress }: Context): Promise<void> {
  if (!graph) return;
  const { withGraphMirror } = await import("./graph-mirror.js");
  await afterChange(() => withGraphMirror(graph, ledger, progress, (mirror) => mirror.catchUp()));
}

/** Writes the graph, and on a failure says that the change itself has landed. */
export async function afterChange(writeGraph: () => Promise<void>): Promise<void> {
  try {
    await writeGraph();
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    const kept = "The ledger has kept this command's changes. The graph catches up at the next ingest or run.";
    throw new SetoffError(`${error.message}\n${kept}`, { code: "graph_behind", cause: error });
  }
}

/** Erases this ledger's graph and writes it again. Returns what it then holds. */
export async function rebuildGraph({ graph, ledger, progress }: Context): Promise<InvoiceTotals[]> {
  if (!graph) throw new UsageError("there is no graph to rebuild: without NEO4J_URI, each run searches in memory");
  const { withGraphMirror } = await import("./graph-mirror.js");
  return withGraphMirror(graph, ledger, progress, (mirror) => mirror.rebuild());
}
