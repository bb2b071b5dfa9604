import { NO_CANDIDATES } from "../domain/candidates.js";
import { encodeCertificate } from "../domain/certificate.js";
import type { FrontierPoint } from "../domain/frontier.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS } from "../domain/paper-settings.js";
import { findCandidates } from "../graph/memory/find-candidates.js";
import { requestFor } from "./clear-network.js";
import { type Debts, poseProblem } from "./pose-problem.js";
import { checkSolveOptions, defaultSolveOptions, type SolveOptions } from "./solve-options.js";
import { type Observers, runSolver } from "./threads/run-solver.js";
import { verify } from "./verifier/verify.js";

export interface FrontierOptions extends Pick<SolveOptions, "seed" | "threads" | "partial"> {
  readonly strategies: readonly string[];
  /** Trades some quality for time, where the curve is only an illustration. */
  readonly quick: boolean;
}

/** Solves and verifies every inclusion with every strategy. Points come by strategy, then by rising inclusion. */
export async function traceFrontier(
  debts: Debts,
  inclusions: readonly number[],
  { strategies, seed, threads, partial, quick }: FrontierOptions,
  observers: Observers = {},
): Promise<FrontierPoint[]> {
  const goals = inclusions.toSorted((left, right) => left - right).map((inclusion) => ({ inclusion }));
  const closeness = closenessOf(DEFAULT_PAPER_SETTINGS, debts.currency);
  const candidates = quick ? NO_CANDIDATES : findCandidates(debts.network, closeness);
  const points: FrontierPoint[] = [];
  for (const strategy of strategies) {
    const options = { ...defaultSolveOptions({ inclusion: 0 }), strategy, seed, threads, partial };
    for (const goal of goals) checkSolveOptions({ ...options, goal });
    const request = requestFor({ ...debts, candidates }, options);
    const targets = goals.map((goal) => poseProblem(debts, goal).target);
    const solutions = await runSolver({ request, targets, quick }, { threads, seconds: Infinity }, observers);
    solutions.forEach(({ settled, certificate }, index) => {
      const goal = goals[index];
      const figures = verify({ ...debts, goal, partial, settled, certificate: encodeCertificate(certificate) });
      const { goalReached, inclusion, settlement, financing, amplification, bound, gap } = figures;
      const reached = { goalReached, inclusion, settlement, financing, amplification };
      points.push({ strategy, goal: goal.inclusion, ...reached, financingBound: bound, gap });
    });
  }
  return points;
}
