import { budgetIn, type Goal, requiredSettlement } from "../domain/goal.js";
import { parseSetting } from "../domain/money.js";
import { type Network, requireExactTotal } from "../domain/network.js";
import type { Problem } from "../solver/problem.js";
import { turnoverOf } from "../solver/turnover.js";

/** The debts of one currency and the funder's limits on them. */
export interface Debts {
  readonly currency: string;
  readonly network: Network;
  /** By company index, in minor units; Infinity where a company has none. */
  readonly limits: Float64Array | null;
  /** By company index, in minor units: what it pays in itself before any loan, outside budget and limit. */
  readonly cash?: Float64Array | null;
}

/** States a goal in the whole minor units that the solver counts in. */
export function poseProblem(debts: Debts, goal: Goal): Problem {
  const { currency, network, limits } = debts;
  const { owes, total } = turnoverOf(network);
  const cash = debts.cash?.map((offered, company) => Math.min(offered, owes[company])) ?? null;
  requireExactTotal(total, currency);
  if ("inclusion" in goal) {
    const atLeast = Number(requiredSettlement(BigInt(total), goal.inclusion));
    return { network, limits, cash, target: { kind: "settlement", atLeast } };
  }
  const budget = budgetIn(goal);
  const atMost = budget === null ? total : Math.min(total, Number(parseSetting("budget", budget, currency)));
  // With nothing to lend a hurdle changes no score, and would only hold the search back.
  const hurdle = "hurdle" in goal && atMost > 0 ? goal.hurdle : 0;
  return { network, limits, cash, target: { kind: "financing", atMost, hurdle } };
}
