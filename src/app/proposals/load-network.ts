import type { Candidates, Closeness } from "../../domain/candidates.js";
import type { Eligibility } from "../../domain/eligibility.js";
import { requireExactTotal } from "../../domain/network.js";
import type { LedgerNetwork } from "../../domain/open-invoices.js";
import type { Progress } from "../../domain/progress.js";
import { findCandidates } from "../../graph/memory/find-candidates.js";
import { GraphMismatch, NetworkBuilder } from "../../graph/network-builder.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { eligibleTotals, ineligibleInvoiceIds, readEligibleInvoices } from "../../ledger/open-invoices/eligible.js";
import type { Context } from "../context.js";
import type { GraphMirror } from "../graph-copy/graph-mirror.js";

export interface LoadedNetwork extends LedgerNetwork {
  readonly candidates: Candidates;
}

/** The ledger at one version, and a graph that equals it. */
export interface LedgerSnapshot {
  /** Read-only, for whatever else must be read as of this version. */
  readonly tx: Database;
  readonly version: number;
  loadNetwork(currency: string, eligibility: Eligibility, closeness: Closeness): Promise<LoadedNetwork>;
}

/** Other processes can change the ledger during the work but wait to update the graph, so solve after it. */
export async function withSnapshot<Result>(
  { graph, ledger, progress }: Context,
  work: (snapshot: LedgerSnapshot) => Promise<Result>,
): Promise<Result> {
  if (!graph) {
    return readLedger(ledger, (tx, version) =>
      work({ tx, version, loadNetwork: (...request) => loadFromLedger(tx, progress, ...request) }),
    );
  }
  const { withGraphMirror } = await import("../graph-copy/graph-mirror.js");
  return withGraphMirror(graph, ledger, progress, async (mirror) => {
    await mirror.update();
    return work({ tx: mirror.tx, version: mirror.version, loadNetwork: (...request) => loadOrHeal(mirror, request) });
  });
}

type NetworkRequest = Parameters<LedgerSnapshot["loadNetwork"]>;

/** The network always comes from the ledger, which is the record. The graph only adds candidates. */
export async function readNetwork(tx: Database, currency: string, eligibility: Eligibility): Promise<LedgerNetwork> {
  const totals = await eligibleTotals(tx, currency, eligibility);
  requireExactTotal(totals.sum, currency);
  const builder = new NetworkBuilder(totals);
  for await (const page of readEligibleInvoices(tx, currency, eligibility)) {
    for (const { id, debtorId, creditorId, amount } of page) builder.add(id, debtorId, creditorId, Number(amount));
  }
  return builder.finish();
}

async function loadFromLedger(tx: Database, progress: Progress, ...request: NetworkRequest): Promise<LoadedNetwork> {
  const [currency, eligibility, closeness] = request;
  progress(`Reading the ${currency} network`);
  const loaded = await readNetwork(tx, currency, eligibility);
  progress(`Finding ${currency} candidates`);
  return { ...loaded, candidates: findCandidates(loaded.network, closeness) };
}

async function loadOrHeal(mirror: GraphMirror, request: NetworkRequest): Promise<LoadedNetwork> {
  try {
    return await loadFromGraph(mirror, ...request);
  } catch (error) {
    if (!(error instanceof GraphMismatch)) throw error;
    await mirror.rebuild();
    return loadFromGraph(mirror, ...request);
  }
}

async function loadFromGraph(
  { tx, graph, writer, progress }: GraphMirror,
  ...request: NetworkRequest
): Promise<LoadedNetwork> {
  const [currency, eligibility, closeness] = request;
  progress(`Finding ${currency} candidates`);
  const scope = { currency, excludedInvoiceIds: await ineligibleInvoiceIds(tx, currency, eligibility) };
  const loading = readNetwork(tx, currency, eligibility);
  const candidates = await graph.findCandidates(
    scope,
    closeness,
    loading.then(({ invoiceIds }) => invoiceIds),
  );
  await writer.record({});
  return { ...(await loading), candidates };
}
