import { FOLLOWING, followChains } from "../chains/follow-chains.js";
import type { Configuration } from "../configuration.js";
import { budgetOf } from "../moves/guards.js";
import type { StageLog } from "../stage-log.js";
import type { Effort } from "./effort.js";
import { agreeLeaner, type LeanWeb, type Narrowing } from "./lean-agreement.js";
import { AIMING, nextCut, type Try } from "./next-cut.js";
import type { Search } from "./search.js";
import { FAR_BELOW, meritOf, overshootOf } from "./web.js";

/**
 * `reach` is the overshoot from which chains should bring a web down to the goal, and `aim` the share of that which
 * agreements aim at. `extraTries` go beyond the effort's.
 */
const PLANS = {
  budget: { reach: 1.4, aim: 0.67, extraTries: 0 },
  /** Where amounts are round, chains save far more. Far below the floor, a first walk finds out whether they do. */
  tinyBudget: { reach: 4, aim: 0.67, extraTries: 0 },
  /** Chains change settlement at a high price in financing, and the overshoot is only estimated. */
  inclusion: { reach: 1.1, aim: 0.93, extraTries: 1 },
  /** With no time for a second try, the first must meet the goal by itself. */
  hurriedBudget: { reach: 1.1, aim: 0.35, extraTries: 0 },
  hurriedInclusion: { reach: 4, aim: 0.4, extraTries: 0 },
};

const NARROWING = {
  triesMax: 24,
  /** After a walk has missed the budget, this share of what it saved is counted on, and aimed at. */
  caution: 0.9,
  /** So near a web is still worth a walk, since the next cut may settle far less. */
  reachMin: 1.1,
  /** A walk that ends within this overshoot goes on, at this share of its reward. */
  nearMiss: 1.2,
  nearMissRewardShare: 0.15,
};

/** Gets below a web's floor: looks for a leaner web near the goal, and walks from there with ejection chains. */
export async function narrow(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  // Among few companies much is luck, and a small network can afford to try its luck again.
  const { luckySearches } = narrowing.effortFor(search.decomposition.core.invoice.length);
  const searches = planFor(narrowing) === PLANS.tinyBudget ? luckySearches : 1;
  for (let done = 0; done < searches; done++) await narrowOnce(search, narrowing, done === 0 ? log : undefined);
  log?.record("chains", search.found.best);
}

async function narrowOnce(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  const { found, runtime } = search;
  const { web, effortFor } = narrowing;
  const effortOf = ({ decomposition }: Search): Effort => effortFor(decomposition.core.invoice.length);
  const tries: Try[] = [];
  const { kind } = found.problem.target;
  let { reach, aim, extraTries } = planFor(narrowing);
  let best = better(null, { ...web, search, whole: (same) => same }, reach);
  // Each further try makes it content with a web further below the goal.
  const hasTriedEnough = (): boolean => {
    const further = tries.length - effortOf(search).leanTries - extraTries;
    return (
      narrowing.isHurried ||
      tries.length >= AIMING.aimedTriesMax ||
      (further >= 0 && tries.some(({ overshoot }) => overshoot >= FAR_BELOW ** (1 + further) && overshoot <= reach))
    );
  };

  while (runtime.secondsLeft() > 0) {
    if (tries.length < NARROWING.triesMax && !(best && hasTriedEnough())) {
      const cut = nextCut(overshootOf(web), tries, aim * reach);
      const leaner = await agreeLeaner(search, narrowing, cut);
      tries.push({ cut, overshoot: overshootOf(leaner) });
      found.offer(leaner.whole(leaner.selection));
      log?.record("narrowing", leaner.selection);
      best = better(best, leaner, reach);
      continue;
    }
    if (!best) break;
    const end = await walkToGoal(best, effortOf(best.search).chainSteps);
    found.offer(best.whole(best.search.found.best));
    if (kind === "settlement" || end.meetsTarget()) break;
    log?.record("chains", end);
    reach = Math.max(NARROWING.reachMin, (NARROWING.caution * best.selection.financing) / end.financing);
    aim = NARROWING.caution;
    best = null;
  }
  if (best?.search !== search) {
    const prices = { ...web.prices, reward: best?.prices.reward ?? web.prices.reward };
    await followChains(search, { from: found.best, prices, leg: FOLLOWING.cold, steps: effortOf(search).chainSteps });
  }
}

function planFor({ web, isHurried }: Narrowing): typeof PLANS.budget {
  if (web.selection.problem.target.kind === "settlement") return isHurried ? PLANS.hurriedInclusion : PLANS.inclusion;
  if (isHurried) return PLANS.hurriedBudget;
  return overshootOf(web) > PLANS.tinyBudget.reach ? PLANS.tinyBudget : PLANS.budget;
}

async function walkToGoal({ search, selection: from, prices }: LeanWeb, steps: number): Promise<Configuration> {
  const end = await followChains(search, { from, prices, leg: FOLLOWING.warm, steps });
  const isOverBudget = end.financing > budgetOf(end);
  if (!isOverBudget || overshootOf({ selection: end, prices }) > NARROWING.nearMiss) return end;
  const stingy = { ...prices, reward: NARROWING.nearMissRewardShare * prices.reward };
  return followChains(search, { from: end, prices: stingy, leg: FOLLOWING.cold, steps });
}

function better(held: LeanWeb | null, other: LeanWeb, reach: number): LeanWeb | null {
  if (overshootOf(other) > reach) return held;
  return held && meritOf(held) >= meritOf(other) ? held : other;
}
