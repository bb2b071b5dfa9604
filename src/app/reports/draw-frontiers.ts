import type { Frontier } from "../../domain/frontier.js";
import type { Debts } from "../../engine/pose-problem.js";
import { DEFAULT_STRATEGY, type SolveOptions } from "../../engine/solve-options.js";
import type { Observers } from "../../engine/threads/run-solver.js";
import { traceFrontier } from "../../engine/trace-frontier.js";

export interface FrontierRequest {
  readonly inclusions: readonly number[];
  readonly withPaper: boolean;
  readonly options: Pick<SolveOptions, "seed" | "threads" | "partial">;
}

const PAPER_STRATEGIES = ["paper-add", "paper-remove"];

/** Traces the frontier of each currency. */
export async function drawFrontiers(
  debts: readonly Debts[],
  { inclusions, withPaper, options: { seed, threads, partial } }: FrontierRequest,
  observers: Observers,
): Promise<Frontier[]> {
  const strategies = [DEFAULT_STRATEGY, ...(withPaper ? PAPER_STRATEGIES : [])];
  const frontiers: Frontier[] = [];
  for (const one of debts) {
    const points = await traceFrontier(
      one,
      inclusions,
      { seed, threads, partial, strategies, quick: false },
      observers,
    );
    const total = BigInt(one.network.amount.reduce((sum, amount) => sum + amount, 0));
    frontiers.push({ currency: one.currency, total, points });
  }
  return frontiers;
}
