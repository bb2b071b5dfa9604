import { Configuration, loanFor } from "./configuration.js";
import { coverGreedily, NEVER } from "./moves/cover.js";
import { canAfford } from "./moves/guards.js";
import { restoreCaps } from "./moves/restore-caps.js";
import { meetGoal } from "./paper/meet-goal.js";
import type { Problem } from "./problem.js";
import type { Random } from "./random.js";

/** What changing one invoice is taken to cost, as a share of the mean invoice. */
const CHANGE_COST_SHARE = 0.5;
/** If single changes miss the goal, the paper's best edges get there in about this many rankings. */
const LAST_RESORT_ROUNDS = 1000;

/**
 * Restores the credit limits and the goal of an earlier answer whose network has lost invoices, changing few of those
 * that remain: none when both still hold. As elsewhere, limits may leave an inclusion out of reach.
 */
export function repair(problem: Problem, previous: Uint8Array, random: Random): Configuration {
  const configuration = new Configuration(problem, previous);
  const { network, target, limits } = problem;
  const companies = new Int32Array(network.companyCount).map((_, company) => company);
  random.shuffle(companies);
  if (limits) restoreCaps(configuration, limits, companies);
  if (target.kind === "settlement") restoreInclusion(configuration, target.atLeast);
  else restoreBudget(configuration, target.atMost, companies);
  meetGoal(configuration, { stepEdge: Math.ceil(previous.length / LAST_RESORT_ROUNDS), shouldStop: () => false });
  undoNeedlessChanges(configuration, previous);
  return configuration;
}

/** Adds the invoices that cover the shortfall at the least cost in financing and in changes. */
function restoreInclusion(configuration: Configuration, atLeast: number): void {
  const { amount } = configuration.network;
  const changeCost = changeCostOf(amount);
  coverGreedily(amount.length, {
    need: () => atLeast - configuration.settlement,
    scoreOf: (invoice, need) =>
      configuration.selected[invoice] || !configuration.allowsFlip(invoice)
        ? NEVER
        : -(configuration.financingChange(invoice) + changeCost) / Math.min(amount[invoice], need),
    flip: (invoice) => configuration.flip(invoice),
  });
}

/** Saves financing by single flips at the least cost in settlement and in changes, then by capping some loans. */
function restoreBudget(configuration: Configuration, atMost: number, companies: Int32Array): void {
  const { network, position } = configuration;
  const changeCost = changeCostOf(network.amount);
  const excess = (): number => configuration.financing - atMost;
  coverGreedily(network.amount.length, {
    need: excess,
    scoreOf: (invoice, need) => {
      const saved = -configuration.financingChange(invoice);
      if (saved <= 0 || !configuration.allowsFlip(invoice)) return NEVER;
      return Math.min(saved, need) / (changeCost + Math.max(0, -configuration.settlementChange(invoice)));
    },
    flip: (invoice) => configuration.flip(invoice),
  });
  const caps = position.map(loanFor);
  let left = Math.max(0, excess());
  for (const company of companies) {
    const cut = Math.min(left, caps[company]);
    caps[company] -= cut;
    left -= cut;
  }
  restoreCaps(configuration, caps, companies);
}

function changeCostOf(amount: Float64Array): number {
  return (CHANGE_COST_SHARE * amount.reduce((sum, each) => sum + each, 0)) / amount.length;
}

/** A later change can make an earlier one needless. */
function undoNeedlessChanges(configuration: Configuration, previous: Uint8Array): void {
  const { target } = configuration.problem;
  const floor = target.kind === "settlement" ? Math.min(target.atLeast, configuration.settlement) : 0;
  for (let invoice = 0; invoice < previous.length; invoice++) {
    if (configuration.selected[invoice] === previous[invoice] || !canAfford(configuration, invoice)) continue;
    if (configuration.settlement + configuration.settlementChange(invoice) >= floor) configuration.flip(invoice);
  }
}
