import type { Configuration } from "../configuration.js";
import { budgetOf } from "../moves/guards.js";
import type { Prices } from "./decomposition.js";

/**
 * Where financing is scarce, an agreement is one finely balanced web, which unravels when it is cut. Each company in it
 * leaves a small mismatch, and together these are a floor under its financing.
 */
export interface Web {
  readonly selection: Configuration;
  readonly prices: Prices;
}

/** An overshoot from which chains no longer grow a web well. */
export const FAR_BELOW = 0.5;

const WEB = {
  /** The range within which `elasticityOf` is believed. */
  elasticityMin: 6,
  elasticityMax: 16,
  /** Cutting an agreement down to the budget has failed if it loses this share more than the reward explains. */
  costlyCut: 0.01,
  /** The share of the settlement that going below the floor is expected to lose, for each budget overspent. */
  descentLoss: 0.3,
};

/** By how many percent the financing falls for each percent of settlement given up, as far as the reward tells. */
function elasticityOf({ selection: { settlement, financing }, prices }: Web): number {
  return Math.max(WEB.elasticityMin, Math.min(WEB.elasticityMax, (prices.reward * settlement) / (1 + financing)));
}

/** How many times the financing that the goal calls for a web takes. Under an inclusion that is an estimate. */
export function overshootOf(web: Web): number {
  const { problem, settlement, financing } = web.selection;
  const { target } = problem;
  if (target.kind === "settlement") return (settlement / target.atLeast) ** elasticityOf(web);
  return financing === 0 ? 0 : financing / target.atMost;
}

/** Ranks webs by what they should come to on the goal, in logarithms. One over it, or far below, counts for less. */
export function meritOf(web: Web): number {
  const { problem, settlement, financing } = web.selection;
  const overshoot = overshootOf(web);
  if (overshoot === 0) return -Infinity;
  const onGoal =
    problem.target.kind === "financing"
      ? WEB.elasticityMin * (Math.log(1 + settlement) - Math.log(overshoot) / elasticityOf(web))
      : Math.log(overshoot / (1 + financing));
  return onGoal - Math.log(Math.max(1, overshoot, FAR_BELOW / overshoot)) / 2;
}

/** Whether the polish, which made `cut` of the web, could not bring it within the budget at a fair price. */
export function hasMetFloor({ selection, prices }: Web, cut: Configuration): boolean {
  const overspent = selection.financing - budgetOf(selection);
  const fairSettlement = (1 - WEB.costlyCut) * (selection.settlement - overspent / prices.reward);
  return overspent > 0 && cut.settlement < Math.max(selection.settlement / 2, fairSettlement);
}

export function isPromising(web: Web, best: Configuration): boolean {
  const { problem, settlement } = web.selection;
  if (problem.target.kind === "settlement") return true;
  const loss = WEB.costlyCut + WEB.descentLoss * (overshootOf(web) - 1);
  return Math.max(1 / 2, 1 - loss) * settlement > best.settlement;
}
