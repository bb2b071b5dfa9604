import type { Candidates } from "../../domain/candidates.js";
import { type WalkOrder, walk } from "../chains/walk.js";
import { type Core, NO_TWIN } from "../companies/core.js";
import { Knapsack } from "../companies/knapsack.js";
import { Configuration } from "../configuration.js";
import { isBetter } from "../moves/incumbent.js";
import type { Prices } from "./decomposition.js";
import { graft } from "./graft.js";
import { polish } from "./polish.js";
import type { Search } from "./search.js";
import { hasMetFloor, overshootOf } from "./web.js";

/**
 * The kinds of walk. Each takes `stepShare` of the effort's steps, starts at least as hot as `temperatureMin`, and has
 * one walker for each `softness` (see `WalkOrder`). Temperatures and softness are in mean invoices.
 */
export const FOLLOWING = {
  warm: { stepShare: 1, temperatureMin: 0.0016, softness: [0.015, 0.1] },
  /** From the end of an earlier walk, whose fine balance must not melt. */
  cold: { stepShare: 0.4, temperatureMin: 0.0002, softness: [0, 0.001] },
};

/** A walk keeps the reward above the lower of these: a fixed one, and a share of its first. Less would melt the web. */
const REWARD_FLOOR = { fixed: 0.008, share: 0.3 };
/** A walk that ends over the budget by no more than this factor is left to the polish. */
const POLISHED_OVERSHOOT_MAX = 1.03;
/** Cash values are moved this far toward the middle, so that no imbalance looks free. */
const BLUR = 0.2;

export interface Outing {
  readonly from: Configuration;
  readonly prices: Prices;
  readonly leg: typeof FOLLOWING.warm;
}

/** Walks side by side, and gives the better end. Unless it is far over the budget, it is polished and offered. */
export async function followChains(
  search: Search,
  { from: { selected, position, settlement, financing }, prices, leg }: Outing,
): Promise<Configuration> {
  const { decomposition, effort, found, runtime, random } = search;
  const { core, problem } = decomposition;
  const { target } = problem;
  if (core.invoice.length === 0) return new Configuration(problem, selected);
  runtime.progress("following chains");
  const order: WalkOrder = {
    softness: leg.softness,
    temperatureMin: leg.temperatureMin,
    core,
    target,
    from: { selected, position, settlement, financing },
    reward: prices.reward,
    rewardMin: Math.min(REWARD_FLOOR.fixed, REWARD_FLOOR.share * prices.reward),
    cashValues: cashValuesAt(core, prices),
    paths: pathItems(core, search.paths, selected.length),
    steps: leg.stepShare * effort.chainSteps,
    threads: runtime.team.threads,
    seed: random.below(2 ** 30),
  };
  const walked = await runtime.team.map(walk, order, leg.softness.length);
  const ends = walked.map((end) => new Configuration(problem, end));
  const end = ends.reduce((best, other) => (isBetter(target, other, best) ? other : best));
  if (target.kind === "settlement" || overshootOf({ selection: end, prices }) <= POLISHED_OVERSHOOT_MAX) {
    found.offer(end);
    const polished = new Configuration(problem, end.selected);
    if (end.meetsTarget()) for (const other of ends) graft(polished, other.selected, core, prices.reward);
    polish(search, polished, prices.reward);
    if (isBetter(target, polished, end) && !hasMetFloor({ selection: end, prices }, polished)) return polished;
  }
  return end;
}

/** What one more unit of cash is worth to each company at these prices, as a share of the reward if that is above 1. */
function cashValuesAt(core: Core, { price, reward }: Prices): Float64Array {
  const knapsack = Knapsack.forItems(core.itemsMax);
  return Float64Array.from(core.companyOf, (_, node) => {
    const [first, end] = [core.start[node], core.start[node + 1]];
    for (let item = first; item < end; item++) {
      const share = core.twin[item] === NO_TWIN ? reward : reward / 2;
      knapsack.weight[item - first] = core.amount[item];
      knapsack.rate[item - first] = price[item] + (core.pays[item] ? share : -share);
    }
    knapsack.solve(end - first, core.isOwed[node], core.limit[node], Infinity, 0);
    return ((1 - BLUR) * knapsack.cashPrice[0]) / Math.max(1, reward) + BLUR / 2;
  });
}

function pathItems(core: Core, { incoming, outgoing }: Candidates["paths"], invoiceCount: number): Int32Array {
  const itemOf = [new Int32Array(invoiceCount), new Int32Array(invoiceCount)];
  core.invoice.forEach((invoice, item) => {
    itemOf[core.pays[item]][invoice] = item;
  });
  return new Int32Array(2 * incoming.length).map(
    (_, end) => itemOf[end & 1][(end & 1 ? outgoing : incoming)[end >> 1]],
  );
}
