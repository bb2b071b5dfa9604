import type { Configuration } from "../configuration.js";
import { flipAll } from "../moves/guards.js";
import type { Totals } from "../moves/incumbent.js";
import { rewardCeilingOf, type Target } from "../problem.js";

/** How steeply the reward rises as settlement falls short of the goal: by this many percent for each one percent. */
const STIFFNESS = 5;
/** A miss by more than this share raises it no further. */
const WIDEST_ERROR = 0.3;

/** The settlement that the goal still calls for, as far as the reward tells; negative for too much. */
export function settlementShort(target: Target, { settlement, financing }: Totals, reward: number): number {
  return target.kind === "settlement" ? target.atLeast - settlement : (target.atMost - financing) / reward;
}

/** The reward, leaning toward the goal: at a fixed one, a run of equally good moves could carry far from it. */
export function leaningReward(target: Target, totals: Totals, reward: number): number {
  const error = settlementShort(target, totals, reward) / Math.max(1, totals.settlement);
  const leaning = reward * Math.exp(STIFFNESS * Math.max(-WIDEST_ERROR, Math.min(WIDEST_ERROR, error)));
  return Math.min(rewardCeilingOf(target), leaning);
}

/** Flips the invoices together when they settle enough for what they cost, and keep the credit limits. */
export function flipIfWorthIt(configuration: Configuration, invoices: readonly number[], reward: number): boolean {
  const change = changeFrom(configuration, invoices);
  if (!change) return false;
  const midway = {
    settlement: configuration.settlement + change.settlement / 2,
    financing: configuration.financing + change.financing / 2,
  };
  if (change.financing >= leaningReward(configuration.problem.target, midway, reward) * change.settlement) return false;
  flipAll(configuration, invoices);
  return true;
}

/** What flipping the invoices together would add to the totals; null when it would break a credit limit. */
export function changeFrom(configuration: Configuration, invoices: readonly number[]): Totals | null {
  const { settlement, financing, position, network, problem } = configuration;
  const { limits } = problem;
  flipAll(configuration, invoices);
  const change = { settlement: configuration.settlement - settlement, financing: configuration.financing - financing };
  const holds = (company: number): boolean => !limits || -position[company] <= limits[company];
  const allowed = invoices.every((invoice) => holds(network.debtor[invoice]) && holds(network.creditor[invoice]));
  flipAll(configuration, invoices);
  return allowed ? change : null;
}
