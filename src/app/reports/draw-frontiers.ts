import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { UsageError } from "../../domain/errors.js";
import { type Frontier, pointRecord } from "../../domain/frontier-curve.js";
import type { Progress } from "../../domain/progress.js";
import { DEFAULT_STRATEGY } from "../../engine/solve-options.js";
import { traceFrontier } from "../../engine/trace-frontier.js";
import { csvChunks } from "../../report/files/csv.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import type { StoreSettings } from "../settings.js";
import { type DebtsRequest, readDebts } from "./frontier-debts.js";

export interface FrontierRequest extends DebtsRequest {
  readonly inclusions: readonly number[];
  readonly withPaper: boolean;
  readonly csvPath?: string;
  readonly svgPath?: string;
}

const PAPER_STRATEGIES = ["paper-add", "paper-remove"];
const CSV_COLUMNS = [
  "strategy",
  "goal",
  "goal_reached",
  "inclusion",
  "settlement",
  "financing",
  "financing_bound",
  "amplification",
  "gap",
];

/** Traces the frontier of each currency, and saves the files asked for. */
export async function drawFrontiers(
  stores: StoreSettings,
  request: FrontierRequest,
  progress: Progress,
): Promise<{ frontiers: Frontier[]; summary: BatchSummary | null }> {
  const { inclusions, withPaper, options } = request;
  await checkRequest(request);
  const { debts, summary } = await readDebts(stores, request, progress);
  const strategies = [DEFAULT_STRATEGY, ...(withPaper ? PAPER_STRATEGIES : [])];
  const frontiers: Frontier[] = [];
  for (const one of debts) {
    const points = await traceFrontier(one, inclusions, { ...options, strategies, quick: false }, { progress });
    const total = BigInt(one.network.amount.reduce((sum, amount) => sum + amount, 0));
    frontiers.push({ currency: one.currency, total, points });
  }
  // Input that could not be read at all must not wipe an earlier chart.
  if (debts.length > 0 || !summary?.counts.rejected) await save(frontiers, request);
  return { frontiers, summary };
}

async function checkRequest({ paths, limits, withPaper, options, csvPath, svgPath }: FrontierRequest): Promise<void> {
  if (withPaper && options.partial)
    throw new UsageError("the paper's strategies settle whole invoices: drop --paper or --partial");
  if (csvPath !== undefined && csvPath === svgPath) throw new UsageError("--out and --svg name the same file");
  const inputs = limits?.file === undefined ? paths : [...paths, limits.file];
  for (const path of [csvPath, svgPath]) if (path !== undefined) await checkWritable(path, inputs);
}

async function save(frontiers: readonly Frontier[], { csvPath, svgPath }: FrontierRequest): Promise<void> {
  if (csvPath !== undefined) {
    const rows = frontiers.flatMap(({ currency, points }) =>
      points
        .map((point) => pointRecord(point, currency))
        .map((record) => [currency, ...CSV_COLUMNS.map((name) => record[name])]),
    );
    await writeWhole(csvPath, csvChunks(["currency", ...CSV_COLUMNS], rows));
  }
  if (svgPath !== undefined) {
    const { frontierSvg } = await import("../../report/charts/frontier-chart.js");
    await writeWhole(svgPath, frontierSvg(frontiers));
  }
}
