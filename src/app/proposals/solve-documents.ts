import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { UnmatchedLimit } from "../../domain/limit-table.js";
import type { Progress } from "../../domain/progress.js";
import { type SolvedProposal, solveNetworks } from "../../engine/solve-networks.js";
import { type SolveOptions, withTimeSpent } from "../../engine/solve-options.js";
import type { Selection } from "../../report/write-selection.js";
import { type DebtDocuments, readDebtDocuments } from "./debts-in-documents.js";

export interface SolveRequest extends DebtDocuments {
  readonly options: SolveOptions;
}

export interface Solved {
  readonly proposals: SolvedProposal[];
  readonly unmatchedLimits: readonly UnmatchedLimit[];
  readonly selections: Selection[];
  readonly summary: BatchSummary;
}

/** `listenForInterrupt` is called once the documents are read, since before that there is no best answer to return. */
export async function solveDocuments(
  { options, ...debts }: SolveRequest,
  progress: Progress,
  listenForInterrupt: () => AbortSignal,
): Promise<Solved> {
  const { networks, summary, credit } = await readDebtDocuments(debts, progress);
  const proposals = await solveNetworks(
    networks,
    { options: withTimeSpent(options, process.uptime()), credit },
    { progress, signal: listenForInterrupt() },
  );
  const selections = networks.map((named, index) => ({ ...named, settled: proposals[index].settled }));
  return { proposals, selections, summary, unmatchedLimits: credit.file?.unmatched ?? [] };
}
