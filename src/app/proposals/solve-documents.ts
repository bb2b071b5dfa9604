import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { UnmatchedLimit } from "../../domain/limit-table.js";
import type { Progress } from "../../domain/progress.js";
import { type SolvedProposal, solveNetworks } from "../../engine/solve-networks.js";
import { type SolveOptions, withTimeSpent } from "../../engine/solve-options.js";
import type { Selection } from "../../report/selection-csv.js";
import { type DebtDocuments, readDebtDocuments } from "./debts-in-documents.js";
import { sharedAmountWarnings, unmatchedCashOf } from "./settlement-tables.js";

export interface SolveDocumentsRequest extends DebtDocuments {
  readonly options: SolveOptions;
  readonly netting?: boolean;
}

export interface Solved {
  readonly proposals: SolvedProposal[];
  readonly unmatchedLimits: readonly UnmatchedLimit[];
  readonly unmatchedCash: readonly UnmatchedLimit[];
  readonly warnings: readonly string[];
  readonly selections: Selection[];
  readonly summary: BatchSummary;
}

/** `listenForInterrupt` is called once the documents are read, since before that there is no best answer to return. */
export async function solveDocuments(
  { options, netting, ...debts }: SolveDocumentsRequest,
  progress: Progress,
  listenForInterrupt: () => AbortSignal,
): Promise<Solved> {
  const { networks, summary, credit, cash } = await readDebtDocuments(debts, progress);
  const proposals = await solveNetworks(
    networks,
    { options: withTimeSpent(options, process.uptime()), credit, cash, netting, rates: debts.rates },
    { progress, signal: listenForInterrupt() },
  );
  const selections = networks.map((named, index) => ({ ...named, settled: proposals[index].settled }));
  const warnings = sharedAmountWarnings(proposals, { goal: options.goal, cashRows: debts.cashRows });
  return {
    proposals,
    selections,
    summary,
    warnings,
    unmatchedCash: unmatchedCashOf(cash),
    unmatchedLimits: credit.file?.unmatched ?? [],
  };
}
