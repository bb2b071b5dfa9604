import type { Goal } from "./goal.js";
import type { Rates } from "./rates.js";

/** Where one stage of a strategy left the configuration. */
export interface StageMetric {
  readonly stage: string;
  readonly settlement: bigint;
  readonly financing: bigint;
  readonly inclusion: number;
  readonly amplification: number | null;
  readonly seconds: number;
}

/** A configuration's figures, as the verifier recounted them. */
export interface RecountedFigures {
  readonly total: bigint;
  readonly settlement: bigint;
  /** What is lent. */
  readonly financing: bigint;
  /** What companies pay in from their own cash. With the financing, it equals the payouts. */
  readonly payIn: bigint;
  readonly inclusion: number;
  readonly amplification: number | null;
  /** How many invoices are settled, and how many companies they touch. */
  readonly invoices: number;
  readonly companies: number;
  /** Net position by company index. */
  readonly positions: BigInt64Array;
  /** False when credit limits kept the inclusion out of reach; the configuration then settles the most found. */
  readonly goalReached: boolean;
  /**
   * Under an inclusion, no configuration settling as much needs less financing. Under a budget none settles more, and
   * under a hurdle none scores more.
   */
  readonly bound: bigint;
  /** What the certificate's prices prove exactly. It is `bound`, unless a small network's complete search did better. */
  readonly certifiedBound: bigint;
  /** The distance to the bound, as a share of the larger of the two; 0 is a proven optimum. */
  readonly gap: number;
}

/** A verified configuration for one currency. */
export interface VerifiedProposal extends RecountedFigures {
  readonly currency: string;
  readonly goal: Goal;
  readonly partial: boolean;
  /** Minor units settled by invoice index: nothing or all of it, unless `partial`. */
  readonly settled: Float64Array;
  /** The prices that prove `bound`, in the form the verifier reads. */
  readonly certificate: Uint8Array;
  readonly strategy: string;
  readonly seed: number;
  readonly seconds: number;
  readonly stages: readonly StageMetric[];
  /** The financing that the funder's preferences added; null when none was asked for. */
  readonly preferenceCost: bigint | null;
}

/** A proposal with the terms on which it settles. */
export interface Answer extends VerifiedProposal {
  /** All that was eligible is settled, and there is no funder. */
  readonly netting: boolean;
  /** Null within one currency. Otherwise `currency` is their base. */
  readonly rates: Rates | null;
  /** What the cap on exposure left to lend, if that became the budget in place of the goal asked for. */
  readonly exposureRoom: bigint | null;
}

/** Whether it is in one currency, with a loan for each negative net position. */
export function onlyLends({ netting, rates, payIn }: Pick<Answer, "netting" | "rates" | "payIn">): boolean {
  return !netting && rates === null && payIn === 0n;
}

export function amplificationOf(settlement: bigint, financing: bigint): number | null {
  if (financing === 0n) return settlement === 0n ? 0 : null;
  return Number(settlement) / Number(financing);
}

export function inclusionOf(settlement: bigint, total: bigint): number {
  return total === 0n ? 0 : Number(settlement) / Number(total);
}

/** Whether the net positions sum to zero, with the shortfalls and the payouts each equal to loans plus pay-ins. */
export function isBalanced(
  positions: Iterable<bigint>,
  { financing, payIn }: Pick<RecountedFigures, "financing" | "payIn">,
): boolean {
  let [shortfalls, payouts] = [0n, 0n];
  for (const position of positions) {
    if (position < 0n) shortfalls -= position;
    else payouts += position;
  }
  return shortfalls === financing + payIn && payouts === shortfalls;
}
