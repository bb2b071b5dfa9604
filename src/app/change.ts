import { type Change, changeLedger } from "../ledger/change-ledger.js";
import { refreshStatistics } from "../ledger/refresh-statistics.js";
import type { Context } from "./context.js";

export interface ChangeKind {
  /** What the journal calls it. */
  readonly action: string;
  /** False spares the graph, so that the change also works while Neo4j is down. */
  readonly touchesInvoices: boolean;
}

/** The only way to write the ledger: one transaction under its lock, journalled, and then followed by the graph. */
export async function change<Result>(
  context: Context,
  { action, touchesInvoices }: ChangeKind,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  const { ledger, graph, dryRun } = context;
  const changeAlone = async (foresee?: Change["foresee"]): Promise<Result> => {
    const result = await changeLedger(ledger, { ...context, action, foresee }, work);
    // The change has landed, so housekeeping must not make it look failed.
    await refreshStatistics(ledger).catch(() => {});
    return result;
  };
  if (!graph || !touchesInvoices || dryRun) return changeAlone();
  const { withGraphFollowing } = await import("./graph-copy/head-start.js");
  return withGraphFollowing(context, graph, changeAlone);
}
