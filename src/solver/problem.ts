import { HURDLE_PARTS } from "../domain/goal.js";
import type { Network } from "../domain/network.js";

/**
 * A goal in whole minor units. One that caps the financing seeks the highest score: the settlement, less `hurdle` for
 * each unit lent. So a budget alone has no hurdle, and a hurdle alone has a cap that cannot bind.
 */
export type Target =
  | { readonly kind: "settlement"; readonly atLeast: number }
  | { readonly kind: "financing"; readonly atMost: number; readonly hurdle?: number };

export interface Problem {
  readonly network: Network;
  readonly target: Target;
  /** The most each company may borrow, Infinity where it has no limit; null when none has one. */
  readonly limits: Float64Array | null;
  /** What each company pays in itself before it borrows; never more than it owes. */
  readonly cash?: Float64Array | null;
}

/** What each unit lent must settle; 0 for a goal that asks for no such thing. */
export function hurdleOf(target: Target): number {
  return target.kind === "financing" ? (target.hurdle ?? 0) : 0;
}

/** The reward for a unit settled, where a unit lent costs 1, above which loans would fall short of the hurdle. */
export function rewardCeilingOf(target: Target): number {
  return 1 / hurdleOf(target);
}

/** So high that a loan costs next to nothing: where the reward rests when only the limits hold the answer back. */
const REWARD_MAX = 2 ** 14;

/** As far as the reward may be steered up. Under a hurdle it rests there, unless a budget pushes it down. */
export function highestReward(target: Target): number {
  return Math.min(REWARD_MAX, rewardCeilingOf(target));
}

/** Σ − KΦ, of totals or of a change in them. Only its fraction of a minor unit is rounded, so its sign is exact. */
export function scoreOf(target: Target, settlement: number, financing: number): number {
  const parts = Math.round(hurdleOf(target) * HURDLE_PARTS);
  if (parts === 0) return settlement;
  const rest = financing % HURDLE_PARTS;
  return settlement - parts * ((financing - rest) / HURDLE_PARTS) - (parts * rest) / HURDLE_PARTS;
}
