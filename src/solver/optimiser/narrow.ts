import { FOLLOWING, followChains } from "../chains/follow-chains.js";
import type { StageLog } from "../stage-log.js";
import type { Effort } from "./effort.js";
import { agreeLeaner, type LeanWeb, type Narrowing } from "./lean-agreement.js";
import type { Search } from "./search.js";
import { FAR_BELOW, meritOf, overshootOf } from "./web.js";

const NARROWING = {
  triesMax: 8,
  /**
   * By the kind of goal: the overshoot from which chains can mostly bring a web down to it, and the one that agreements
   * aim at. Chains shed financing more easily than settlement, and an inclusion's overshoot is only estimated.
   */
  financing: { reach: 1.4, aim: 0.93, extraTries: 0 },
  settlement: { reach: 1.1, aim: 0.85, extraTries: 1 },
  /** What agreeing in fine steps leaves of the first web's financing, at the same reward. */
  fineShare: 0.8,
  /** After a walk has missed the budget, this share of what it saved is counted on. */
  caution: 0.9,
  /** A try that settles nothing would otherwise be infinitely far from the aim. */
  overshootMin: 1e-4,
};

/** A cut that was tried, and the overshoot that it led to. */
interface Try {
  readonly cut: number;
  readonly overshoot: number;
}

/** Gets below a web's floor: looks for a leaner web near the goal, and walks from there with ejection chains. */
export async function narrow(search: Search, narrowing: Narrowing, log?: StageLog): Promise<void> {
  const { found, runtime } = search;
  const { web, effortFor } = narrowing;
  const effortOf = ({ decomposition }: Search): Effort => effortFor(decomposition.core.invoice.length);
  const untried = { cut: 1, overshoot: NARROWING.fineShare * overshootOf(web) };
  const tries: Try[] = [];
  const { kind } = found.problem.target;
  const { aim, extraTries } = NARROWING[kind];
  let { reach } = NARROWING[kind];
  let best = better(null, { ...web, search, whole: (same) => same }, reach);
  const hasTriedEnough = (): boolean =>
    tries.length >= effortOf(search).leanTries + extraTries &&
    tries.some(({ overshoot }) => overshoot >= FAR_BELOW && overshoot <= reach);

  while (runtime.secondsLeft() > 0) {
    if (tries.length < NARROWING.triesMax && !(best && hasTriedEnough())) {
      const cut = nextCut([untried, ...tries], aim * Math.min(1, NARROWING.caution * reach));
      const leaner = await agreeLeaner(search, narrowing, cut);
      tries.push({ cut, overshoot: overshootOf(leaner) });
      found.offer(leaner.whole(leaner.selection));
      log?.record("narrowing", leaner.selection);
      best = better(best, leaner, reach);
      continue;
    }
    if (!best) break;
    const { search: inner, selection: from, prices, whole } = best;
    const end = await followChains(inner, { from, prices, leg: FOLLOWING.onward, steps: effortOf(inner).chainSteps });
    found.offer(whole(inner.found.best));
    if (kind === "financing" && !end.meetsTarget()) {
      log?.record("chains", end);
      reach = Math.max(1, (NARROWING.caution * from.financing) / end.financing);
      best = null;
      continue;
    }
    if (inner === search) break;
    const outward = { from: found.best, leg: FOLLOWING.growth, steps: effortOf(search).chainSteps };
    await followChains(search, { ...outward, prices: { ...web.prices, reward: prices.reward } });
    break;
  }
  log?.record("chains", found.best);
}

function better(held: LeanWeb | null, other: LeanWeb, reach: number): LeanWeb | null {
  if (overshootOf(other) > reach) return held;
  return held && meritOf(held) >= meritOf(other) ? held : other;
}

/** Financing is taken to fall in proportion to the cut, until there are tries on both sides of the aim. */
function nextCut(tries: readonly Try[], aim: number): number {
  const points = tries
    .map(({ cut, overshoot }) => ({
      at: Math.log(cut),
      error: Math.log(Math.max(NARROWING.overshootMin, overshoot / aim)),
    }))
    .sort((left, right) => Math.abs(left.error) - Math.abs(right.error));
  const [nearest] = points;
  const opposite = points.find(({ error }) => error * nearest.error < 0);
  if (opposite) {
    return Math.exp(nearest.at + ((opposite.at - nearest.at) * nearest.error) / (nearest.error - opposite.error));
  }
  const deepest = points.reduce((one, other) => (other.at > one.at ? other : one));
  return Math.exp(Math.max(0, deepest.at + deepest.error));
}
