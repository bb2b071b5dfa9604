import { type Core, NO_TWIN } from "../companies/core.js";
import { Knapsack } from "../companies/knapsack.js";
import { type Configuration, loanFor } from "../configuration.js";
import { flipIfWorthIt, leaningReward } from "./trade-off.js";

/** A rate that settles the matter, for a flip that the other company's limit forbids. */
const FORBIDDING_RATE = 1e9;
/** How often a company is asked at most, and how many cases its knapsack may split. */
const SWEEPS_MAX = 6;
const SPLITS_MAX = 40;

/** Lets every company in turn choose anew, keeping each choice that lowers Φ − reward × Σ, until few still do. */
export function reweighAll(configuration: Configuration, core: Core, reward: number): void {
  const nodeCount = core.companyOf.length;
  // A company is asked again only once its own position has moved, or a neighbour has flipped one of its invoices.
  let waiting = new Set<number>(Array(nodeCount).keys());
  for (let sweep = 0; sweep < SWEEPS_MAX && waiting.size > 0; sweep++) {
    const touched = new Set<number>();
    for (const node of waiting) {
      const items = reweigh(
        configuration,
        core,
        node,
        leaningReward(configuration.problem.target, configuration, reward),
      );
      if (items.length === 0 || !flipIfWorthIt(configuration, invoicesOf(core, items), reward)) continue;
      for (const item of items) if (core.twin[item] !== NO_TWIN) touched.add(core.node[core.twin[item]]);
    }
    waiting = touched;
  }
}

export function invoicesOf(core: Core, items: readonly number[]): number[] {
  return items.map((item) => core.invoice[item]);
}

/**
 * The items that one company would flip while the rest stay as they are, with each invoice priced at what it really
 * does to the other company. `vary` changes the reward from invoice to invoice, to bring out other good choices.
 */
export function reweigh(
  configuration: Configuration,
  core: Core,
  node: number,
  reward: number,
  vary?: () => number,
): number[] {
  const { selected, position, network, problem } = configuration;
  const knapsack = Knapsack.forItems(core.itemsMax);
  const first = core.start[node];
  const count = core.start[node + 1] - first;
  for (let item = 0; item < count; item++) {
    const invoice = core.invoice[first + item];
    const amount = core.amount[first + item];
    const side = 2 * core.pays[first + item] - 1;
    const other = side > 0 ? network.creditor[invoice] : network.debtor[invoice];
    const without = position[other] - side * amount * selected[invoice];
    const withIt = without + side * amount;
    const limit = problem.limits ? problem.limits[other] : Infinity;
    knapsack.weight[item] = amount;
    knapsack.rate[item] = side * ((vary ? reward * vary() : reward) + (loanFor(without) - loanFor(withIt)) / amount);
    if (-Math.min(without, withIt) > limit) knapsack.rate[item] = FORBIDDING_RATE;
  }
  knapsack.solve(count, core.isOwed[node], core.limit[node], 0.5, SPLITS_MAX);
  const flipped: number[] = [];
  for (let item = 0; item < count; item++) {
    const invoice = core.invoice[first + item];
    if ((knapsack.taken[item] ^ core.pays[first + item]) === selected[invoice]) flipped.push(first + item);
  }
  return flipped;
}
