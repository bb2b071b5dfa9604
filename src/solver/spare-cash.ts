import type { Problem } from "./problem.js";
import { turnoverOf } from "./turnover.js";

/**
 * The problem whose least financing is the least cash for an answer as good as this one: each company may be short by
 * its cash plus the loan that it has here, and no more.
 */
export function sparingCash({ network, target }: Problem, cash: Float64Array, settled: Float64Array): Problem {
  const { owes, isOwed, total } = turnoverOf({ ...network, amount: settled });
  const limits = cash.map((own, company) => Math.max(own, owes[company] - isOwed[company]));
  const atLeast = target.kind === "settlement" ? Math.min(target.atLeast, total) : total;
  return { network, limits, target: { kind: "settlement", atLeast } };
}
