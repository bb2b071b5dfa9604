import { SetoffError } from "../../../domain/errors.js";
import type { Progress } from "../../../domain/progress.js";
import type { StoredProposal } from "../../../domain/stored-proposal.js";
import { readLedger } from "../../../ledger/change-ledger.js";
import { type Database, withLedger } from "../../../ledger/ledger.js";
import { loadProposalNetwork } from "../../../ledger/proposals/snapshot.js";
import { companyCodesOf } from "../../../ledger/runs/network-facts.js";
import { checkWritable, type Selection, writeSelection } from "../../reports/write-selection.js";
import type { StoreSettings } from "../../settings.js";
import { loadSettled } from "../load-settled.js";
import { type RunResult, runClearing } from "./run-clearing.js";
import type { RunRequest } from "./run-request.js";

/** A run from the command line: it opens the ledger itself, and saves the stored selection to `out` if asked. */
export async function runOnce(
  stores: StoreSettings,
  request: RunRequest,
  out: string | undefined,
  progress: Progress,
): Promise<RunResult> {
  if (out !== undefined) await checkWritable(out, request.limits?.file ? [request.limits.file] : []);
  return withLedger(stores, async (ledger) => {
    const result = await runClearing(stores, ledger, request, { progress });
    if (out === undefined) return result;
    try {
      await writeSelection(out, await readLedger(ledger, (tx) => selectionsOf(tx, result.proposals)));
    } catch (error) {
      if (error instanceof SetoffError)
        error.message += `\nThe proposals of run ${result.runId} are stored all the same.`;
      throw error;
    }
    return result;
  });
}

async function selectionsOf(tx: Database, proposals: readonly StoredProposal[]): Promise<Selection[]> {
  const selections: Selection[] = [];
  for (const { id, currency } of proposals) {
    const { network, invoiceIds, companyIds } = await loadProposalNetwork(tx, id);
    const invoiceNumbers = new Array<string>(invoiceIds.length);
    const settled = await loadSettled(tx, id, invoiceIds, ({ number }, invoice) => {
      invoiceNumbers[invoice] = number;
    });
    selections.push({ currency, network, invoiceNumbers, companyIds: await companyCodesOf(tx, companyIds), settled });
  }
  return selections;
}
