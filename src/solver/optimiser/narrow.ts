import type { Configuration } from "../configuration.js";
import { budgetOf } from "../moves/guards.js";
import { Random } from "../random.js";
import type { StageLog } from "../stage-log.js";
import { FOLLOWING, followChains } from "./follow-chains.js";
import { agreeLeaner, type LeanWeb, type Narrowing } from "./lean-agreement.js";
import { AIMING, nextCut, type Try } from "./next-cut.js";
import type { Search } from "./search.js";
import { FAR_BELOW, meritOf, overshootOf } from "./web.js";

/** An overshoot is how many times the goal's financing a web takes: 1.4 for 140.00 on a budget of 100.00. */
const NARROWING = {
  /** The overshoot that agreements aim at, and the highest from which a walk should bring a web down to the goal. */
  aim: 0.938,
  reach: 1.4,
  /** After a walk has missed the budget, this share of what it saved is counted on, and aimed at. */
  caution: 0.9,
  /** So near a web is still worth a walk, since the next cut may settle far less. */
  reachMin: 1.1,
  /** A walk that ends within this overshoot goes on, at this share of its reward. */
  nearMiss: 1.2,
  nearMissRewardShare: 0.15,
  /** From this overshoot few companies are kept and much is luck, so a small network is searched several times. */
  luckFrom: 4,
  triesMax: 24,
};

/** A search cut short by a time limit might end with nothing within the goal. So it first makes sure of something. */
const FALLBACK = {
  /** It does so with less time left than this many agreements take. A whole search takes two to five. */
  agreementsLeft: 6,
  /** So low an aim is met with no walk. */
  aim: 0.4,
  /** With less time left than this many such tries, it only walks from there. */
  triesLeft: 2,
};

/** Gets below a web's floor: looks for a leaner web near the goal, and walks from there with ejection chains. */
export async function narrow(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  const { found, runtime, effort } = search;
  const fallback = await secureFallback(search, narrowing, log);
  const searches = overshootOf(narrowing.web) > NARROWING.luckFrom ? effort.searchesFarBelowFloor : 1;
  if (fallback) found.offer(fallback.whole(await walkToGoal(fallback)));
  for (let done = 0; done < searches && runtime.secondsLeft() > 0; done++) {
    await narrowOnce(search, narrowing, done === 0 ? log : undefined);
  }
  log?.record("chains", found.best);
}

/** A high hurdle asks for finer balances than a plain agreement makes, so this agrees once more, in fine steps. */
export async function agreeFinely(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  const fine = await agreeLeaner(search, narrowing, 1);
  log?.record("narrowing", fine.selection);
  search.found.offer(fine.whole(await walkToGoal(fine)));
  log?.record("chains", search.found.best);
}

/** Offers a very lean web if time is short, and gives it if there is no time for another. */
async function secureFallback(search: Search, narrowing: Narrowing, log?: StageLog): Promise<LeanWeb | null> {
  const { runtime, found } = search;
  const started = runtime.nowSeconds();
  if (runtime.secondsLeft() >= FALLBACK.agreementsLeft * narrowing.agreementSeconds) return null;
  // With chance of its own, it leaves the search that follows as it would be with no time limit.
  const apart = { ...search, random: new Random(narrowing.request.seed + 1) };
  const leaner = await agreeLeaner(apart, narrowing, nextCut(overshootOf(narrowing.web), [], FALLBACK.aim));
  found.offer(leaner.whole(leaner.selection));
  log?.record("narrowing", leaner.selection);
  return runtime.secondsLeft() < FALLBACK.triesLeft * (runtime.nowSeconds() - started) ? leaner : null;
}

async function narrowOnce(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  const { found, runtime, effort } = search;
  const { web } = narrowing;
  const tries: Try[] = [];
  let { reach, aim } = NARROWING;
  let best = better(null, { ...web, search, whole: (same) => same }, reach);
  // Each further try makes it content with a web further below the goal.
  const hasTriedEnough = (): boolean => {
    const further = tries.length - effort.leanTries;
    const isNear = ({ overshoot }: Try): boolean => overshoot >= FAR_BELOW ** (1 + further) && overshoot <= reach;
    return tries.length >= AIMING.aimedTriesMax || (further >= 0 && tries.some(isNear));
  };

  while (runtime.secondsLeft() > 0) {
    if (tries.length < NARROWING.triesMax && !(best && hasTriedEnough())) {
      const cut = nextCut(overshootOf(web), tries, aim);
      const leaner = await agreeLeaner(search, narrowing, cut);
      tries.push({ cut, overshoot: overshootOf(leaner) });
      found.offer(leaner.whole(leaner.selection));
      log?.record("narrowing", leaner.selection);
      best = better(best, leaner, reach);
      continue;
    }
    if (!best) break;
    const end = await walkToGoal(best);
    found.offer(best.whole(best.search.found.best));
    if (found.problem.target.kind === "settlement" || end.meetsTarget()) break;
    log?.record("chains", end);
    reach = Math.max(NARROWING.reachMin, (NARROWING.caution * best.selection.financing) / end.financing);
    aim = NARROWING.caution * reach;
    best = null;
  }
  if (best?.search === search) return;
  // A lean web was woven on a part of the network, and can still grow into the rest.
  const prices = { ...web.prices, reward: best?.prices.reward ?? web.prices.reward };
  await followChains(search, { from: found.best, prices, leg: FOLLOWING.cold });
}

async function walkToGoal({ search, selection: from, prices }: LeanWeb): Promise<Configuration> {
  const end = await followChains(search, { from, prices, leg: FOLLOWING.warm });
  const isOverBudget = end.financing > budgetOf(end);
  if (!isOverBudget || overshootOf({ selection: end, prices }) > NARROWING.nearMiss) return end;
  const stingy = { ...prices, reward: NARROWING.nearMissRewardShare * prices.reward };
  return followChains(search, { from: end, prices: stingy, leg: FOLLOWING.cold });
}

function better(held: LeanWeb | null, other: LeanWeb, reach: number): LeanWeb | null {
  if (overshootOf(other) > reach) return held;
  return held && meritOf(held) >= meritOf(other) ? held : other;
}
