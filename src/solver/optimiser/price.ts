import { scoreOf } from "../problem.js";
import type { Prices } from "./decomposition.js";
import { TEMPERS } from "./round.js";
import { type Phase, type Search, schedule } from "./search.js";
import { settlementShort } from "./trade-off.js";

/** Where a pricing phase ended, averaged over its last rounds. */
export interface Pricing extends Prices {
  /** By item: how often its invoice was settled. */
  readonly settledShare: Float32Array;
  /** Roughly the best that the goal can come to here, as a financing: lower is better under either goal. */
  readonly outlook: number;
}

/** A company does not search for a gain below this share of what one step of the price makes on a mean invoice. */
export const TOLERANCE_PER_STEP = 0.1;
/** Prices are averaged from this far along the phase. */
const AVERAGED_FROM = 0.7;

/** Moves prices against disagreement in shrinking steps, which raises the company bound. */
export async function price(search: Search, phase: Phase, steps: { first: number; last: number }): Promise<Pricing> {
  const { decomposition, runtime } = search;
  const { core, market, problem } = decomposition;
  // Prices tremble around their optimum by a step or so, and their mean is nearer to it than any of them.
  const mean = {
    price: market.price.slice(),
    settledShare: market.mean.slice(),
    reward: decomposition.reward,
    outlook: 0,
  };
  let averaged = 0;
  for (const along of schedule("pricing", phase, runtime)) {
    const stride = steps.first * (steps.last / steps.first) ** along;
    const step = stride * decomposition.scale;
    const terms = {
      step,
      pull: 0,
      tolerance: TOLERANCE_PER_STEP * step * core.meanAmount,
      splitsMax: phase.splitsMax,
      temper: TEMPERS.calm,
    };
    const totals = await decomposition.round(terms, 2 * stride);
    if (along < AVERAGED_FROM) continue;
    const weight = 1 / ++averaged;
    const { reward } = decomposition;
    const short = settlementShort(problem.target, totals, reward);
    const outlook =
      problem.target.kind === "settlement"
        ? totals.financing + reward * short
        : -scoreOf(problem.target, totals.settlement + short, totals.financing + reward * short);
    mean.reward += weight * (reward - mean.reward);
    mean.outlook += weight * (outlook - mean.outlook);
    blend(mean.price, market.price, weight);
    blend(mean.settledShare, market.mean, weight);
  }
  return mean;
}

function blend(mean: Float32Array, latest: Float32Array, weight: number): void {
  for (let item = 0; item < mean.length; item++) mean[item] += weight * (latest[item] - mean[item]);
}
