import { flowBound } from "../bounds/bound.js";
import { Configuration } from "../configuration.js";
import { settleInPart } from "../flow/settle-in-part.js";
import type { SolveRequest } from "../request.js";
import { agree } from "./agree.js";
import { BestSoFar } from "./best-so-far.js";
import { busiestFirst, networkAmong } from "./busiest.js";
import type { EffortRule } from "./effort.js";
import { price } from "./price.js";
import { beginSearch, type Search } from "./search.js";
import { overshootOf, type Web } from "./web.js";

const LEAN = {
  /** The floor falls with about the square root of the reward, down to this reward. */
  rewardMin: 0.001,
  /** For the rest of a cut, the share of the companies kept is that rest to this power. */
  keptPower: -0.6,
  /** The largest mismatch that an invoice may force on a company, as a share of the financing aimed at. */
  mismatchShare: 0.2,
  /** The pricing, as in `Effort`. Its last step is this share of the reward, and at least the least. */
  firstStep: 0.05,
  lastStepPerReward: 0.2,
  lastStepMin: 0.001,
  splitsMax: 12,
  pricingRoundsMax: 70,
  /** One long agreement takes the place of up to this many attempts. */
  stretchMax: 3,
  /**
   * The mismatches left fall with about the square root of the rounds. So a cut gets the effort of a network as many
   * times smaller, up to this. An inclusion always gets this much, since those mismatches are all that it minimises.
   * So does a thin network, whose floor barely falls with the reward.
   */
  patienceMax: 6,
  /** Under a time limit, the share of the time left that each phase may take. */
  pricingTimeShare: 0.15,
  agreementTimeShare: 0.5,
};

/** A web on a part of the network, with the search that it belongs to. */
export interface LeanWeb extends Web {
  readonly search: Search;
  /** The same selection on the whole network. */
  whole(selection: Configuration): Configuration;
}

export interface Narrowing {
  readonly request: SolveRequest;
  readonly web: Web;
  readonly effortFor: EffortRule;
  /** How long the agreement that made the web took. */
  readonly agreementSeconds: number;
}

/** Agrees again, for about `cut` times less financing than the web takes: at a lower reward, then among fewer companies. */
export async function agreeLeaner(
  outer: Search,
  { request, web, effortFor }: Narrowing,
  cut: number,
): Promise<LeanWeb> {
  const { runtime, random, found } = outer;
  const reward = Math.max(LEAN.rewardMin, web.prices.reward / cut ** 2);
  const keptShare = (cut * Math.sqrt(reward / web.prices.reward)) ** LEAN.keptPower;
  const ranked = reward === LEAN.rewardMin ? busiestFirst(web.selection) : null;
  const kept = ranked?.subarray(0, Math.ceil(keptShare * ranked.length)) ?? null;
  const aimedAt = web.selection.financing / Math.min(cut, overshootOf(web));
  const part = networkAmong({ ...request, seed: random.below(2 ** 30) }, kept, LEAN.mismatchShare * aimedAt);

  const { problem } = part.request;
  const flow = settleInPart(problem, { shouldStop: () => runtime.secondsLeft() <= 0 });
  const search = beginSearch(part.request, new BestSoFar(problem, flowBound(problem, flow)), flow, runtime, effortFor);
  const patience =
    problem.target.kind === "settlement" || outer.decomposition.isThin
      ? LEAN.patienceMax
      : Math.min(LEAN.patienceMax, cut);
  const { pricingRounds, agreementRounds, attempts } = effortFor(search.decomposition.core.invoice.length / patience);
  const { splitsMax } = LEAN;
  search.decomposition.beginFine(reward);
  const prices = await price(
    search,
    { rounds: Math.min(pricingRounds, LEAN.pricingRoundsMax), splitsMax, timeShare: LEAN.pricingTimeShare },
    { first: LEAN.firstStep, last: Math.max(LEAN.lastStepMin, LEAN.lastStepPerReward * reward) },
  );
  const rounds = agreementRounds * Math.min(attempts, LEAN.stretchMax);
  const selection = await agree(search, { rounds, splitsMax, timeShare: LEAN.agreementTimeShare });
  const whole = ({ selected }: Configuration): Configuration =>
    new Configuration(found.problem, part.wholeSelection(selected));
  return { search, selection, prices, whole };
}
