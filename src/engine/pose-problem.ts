import { type Goal, requiredSettlement } from "../domain/goal.js";
import { parseSetting } from "../domain/money.js";
import { type Network, requireExactTotal } from "../domain/network.js";
import type { Problem } from "../solver/problem.js";

/** The debts of one currency and the funder's limits on them. */
export interface Debts {
  readonly currency: string;
  readonly network: Network;
  /** By company index, in minor units; Infinity where a company has none. */
  readonly limits: Float64Array | null;
}

/** States a goal in the whole minor units that the solver counts in. */
export function poseProblem({ currency, network, limits }: Debts, goal: Goal): Problem {
  const total = network.amount.reduce((sum, amount) => sum + amount, 0);
  requireExactTotal(total, currency);
  if ("inclusion" in goal) {
    const atLeast = Number(requiredSettlement(BigInt(total), goal.inclusion));
    return { network, limits, target: { kind: "settlement", atLeast } };
  }
  const atMost = Math.min(total, Number(parseSetting("budget", goal.budget, currency)));
  return { network, limits, target: { kind: "financing", atMost } };
}
