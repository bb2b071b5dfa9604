import { type PrunedProposal, pruneProposals, reclaimPruned } from "../../ledger/proposals/prune.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

/** Drops the contents of the closed proposals, made more than `days` ago, that were never published or confirmed. */
export async function prune(context: Context, days: number): Promise<PrunedProposal[]> {
  const pruned = await change(context, { action: "prune", touchesInvoices: false }, (change) =>
    pruneProposals(change, days),
  );
  // The change has landed, so housekeeping must not make it look failed.
  if (pruned.length > 0 && !context.dryRun) await reclaimPruned(context.ledger.db).catch(() => {});
  return pruned;
}
