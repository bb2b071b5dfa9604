import { type BatchSummary, isUnreadable } from "../../domain/admission/batch-summary.js";
import type { Progress } from "../../domain/progress.js";
import type { Proposal } from "../../domain/proposal.js";
import type { ReadOptions } from "../../domain/read-options.js";
import { solveNetworks } from "../../engine/solve-networks.js";
import { type SolveOptions, withTimeSpent } from "../../engine/solve-options.js";
import { readLimits } from "../companies/read-limits.js";
import { readNetworks } from "../intake/read-networks.js";
import { checkWritable, writeSelection } from "../reports/write-selection.js";

export interface SolveFilesRequest {
  readonly paths: string[];
  readonly read: ReadOptions;
  readonly options: SolveOptions;
  readonly limitsFile?: string;
  readonly defaultLimit?: string;
  readonly out?: string;
}

/** `listenForInterrupt` is called once the files are read, since before that there is no best answer to return. */
export async function solveFiles(
  { paths, read, options, limitsFile, defaultLimit, out }: SolveFilesRequest,
  progress: Progress,
  listenForInterrupt: () => AbortSignal,
): Promise<{ proposals: Proposal[]; summary: BatchSummary }> {
  if (out !== undefined) await checkWritable(out, limitsFile ? [...paths, limitsFile] : paths);
  const { decimal, encoding } = read;
  const limitOf = limitsFile ? await readLimits({ path: limitsFile, options: { decimal, encoding } }) : undefined;
  const { networks, summary } = await readNetworks(paths, read, progress);
  const proposals = await solveNetworks(
    networks,
    { options: withTimeSpent(options, process.uptime()), credit: { limitOf, defaultLimit } },
    { progress, signal: listenForInterrupt() },
  );
  const selections = networks.map((named, index) => ({ ...named, settled: proposals[index].settled }));
  // Input that could not be read at all must not wipe an earlier selection.
  if (out !== undefined && !isUnreadable(summary)) await writeSelection(out, selections);
  return { proposals, summary };
}
