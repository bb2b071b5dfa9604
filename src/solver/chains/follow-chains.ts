import type { Candidates } from "../../domain/candidates.js";
import { Configuration } from "../configuration.js";
import { isBetter } from "../moves/incumbent.js";
import { type Core, NO_TWIN } from "../optimiser/core.js";
import type { Prices } from "../optimiser/decomposition.js";
import { graft } from "../optimiser/graft.js";
import { Knapsack } from "../optimiser/knapsack.js";
import { polish } from "../optimiser/polish.js";
import type { Search } from "../optimiser/search.js";
import type { StageLog } from "../stage-log.js";

/** For each walker: the first softness of a company with ten invoices, in mean invoices. */
const SOFT = [0.015, 0.1];

const FOLLOWING = {
  /** The walks down from an agreement over the budget, until one arrives. A lower reward gives up more of the web. */
  descents: [
    { stepShare: 1, rewardMin: 0.008, softness: SOFT },
    { stepShare: 0.4, rewardMin: 0.001, softness: SOFT },
  ],
  onward: { stepShare: 1, rewardMin: 0.008, softness: SOFT },
  /** Arriving only on a later descent has cost so much that the best answer is grown too, with little to work off. */
  afterDescents: { stepShare: 0.6, rewardMin: 0.008, softness: [0, 0.001] },
  /** Cash values are moved this far toward the middle, so that no imbalance looks free. */
  blur: 0.2,
};

type Leg = typeof FOLLOWING.onward;

export interface Start {
  readonly prices: Prices;
  /** An agreement that is over the budget, and settles far more than any answer within it. */
  readonly overBudget: Configuration | null;
}

/** Walks down to the budget from an agreement that exceeds it, or else onward from the best answer. */
export async function followChains(
  search: Search,
  { prices, overBudget }: Start,
  steps: number,
  log?: StageLog,
): Promise<void> {
  const { decomposition, found, runtime, random } = search;
  const { core, problem } = decomposition;
  const { target } = problem;
  if (core.invoice.length === 0) return;
  runtime.progress("following chains");
  const terms = { core, target, reward: prices.reward, cashValues: cashValuesAt(core, prices) };
  const paths = pathItems(core, search.paths, problem.network.amount.length);
  /** Gives where it ended if that is still over the budget. */
  const walkFrom = async (
    { selected, position, settlement, financing }: Configuration,
    { stepShare, rewardMin, softness }: Leg,
  ): Promise<Configuration | null> => {
    const from = { selected, position, settlement, financing };
    const order = { ...terms, paths, from, rewardMin, softness, steps: stepShare * steps, seed: random.below(2 ** 30) };
    const ends = (await runtime.team.map("walk", order, softness.length)).map((end) => new Configuration(problem, end));
    const end = ends.reduce((best, other) => (isBetter(target, other, best) ? other : best));
    if (!end.meetsTarget() && target.kind === "financing") {
      log?.record("chains", end);
      return end;
    }
    found.offer(end);
    for (const other of ends) graft(end, other.selected, core, prices.reward);
    polish(search, end, prices.reward);
    log?.record("chains", found.best);
    return null;
  };
  let missed = overBudget;
  for (const leg of FOLLOWING.descents) {
    if (!missed || runtime.secondsLeft() <= 0) break;
    missed = await walkFrom(missed, leg);
    if (!missed && leg === FOLLOWING.descents[0]) return;
  }
  if (missed) polish(search, missed, prices.reward);
  await walkFrom(found.best, overBudget ? FOLLOWING.afterDescents : FOLLOWING.onward);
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
    return ((1 - FOLLOWING.blur) * knapsack.cashPrice[0]) / Math.max(1, reward) + FOLLOWING.blur / 2;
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
