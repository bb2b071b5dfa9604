import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import type { Proposal } from "../../domain/proposal.js";
import { type CreditPolicy, solveNetworks } from "../../engine/solve-networks.js";
import { type SolveOptions, withTimeSpent } from "../../engine/solve-options.js";
import type { Selection } from "../../report/write-selection.js";
import { networksOfDocuments } from "../intake/networks/networks-of-documents.js";

export interface SolveRequest {
  readonly documents: AsyncIterable<readonly Document[]>;
  readonly options: SolveOptions;
  readonly credit: CreditPolicy;
}

export interface Solved {
  readonly proposals: Proposal[];
  readonly selections: Selection[];
  readonly summary: BatchSummary;
}

/** `listenForInterrupt` is called once the documents are read, since before that there is no best answer to return. */
export async function solveDocuments(
  { documents, options, credit }: SolveRequest,
  progress: Progress,
  listenForInterrupt: () => AbortSignal,
): Promise<Solved> {
  const { networks, summary } = await networksOfDocuments(documents, progress);
  const proposals = await solveNetworks(
    networks,
    { options: withTimeSpent(options, process.uptime()), credit },
    { progress, signal: listenForInterrupt() },
  );
  const selections = networks.map((named, index) => ({ ...named, settled: proposals[index].settled }));
  return { proposals, selections, summary };
}
