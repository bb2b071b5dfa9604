/**
 * Reach an inclusion with least financing, settle most within a budget (a plain decimal in major units), or reach the
 * highest score at a hurdle. A hurdle may have a budget too, as a cap, so ask for the hurdle first.
 */
export type Goal =
  { readonly inclusion: number } | { readonly budget: string } | { readonly hurdle: number; readonly budget?: string };

/** A hurdle has at most three decimals, so it is a whole number of these parts and every score is exact. */
export const HURDLE_PARTS = 1000;

export const HURDLE_RANGE = "a number above 0 and up to a million, with at most three decimals, such as 2.5";

export function isHurdle(value: number): boolean {
  return value > 0 && value <= 1e6 && Math.round(value * HURDLE_PARTS) / HURDLE_PARTS === value;
}

export const NETTING_GOAL: Goal = { inclusion: 1 };

/** The least settlement that reaches the inclusion, taken as the decimal it is written as: 0.1 of 10 is 1. */
export function requiredSettlement(total: bigint, inclusion: number): bigint {
  const [mantissa, power] = inclusion.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = 10n ** BigInt(digits.length - 1 - Number(power));
  return (total * BigInt(digits) + scale - 1n) / scale;
}

/** The most that the goal lets be lent; null for no such cap. */
export function budgetIn(goal: Goal): string | null {
  return ("budget" in goal ? goal.budget : null) ?? null;
}

/** The goal's hurdle in HURDLE_PARTS. A budget alone is a hurdle of 0: its loans need not settle anything. */
export function hurdlePartsIn(goal: Goal): bigint {
  return "hurdle" in goal ? BigInt(Math.round(goal.hurdle * HURDLE_PARTS)) : 0n;
}

/** Σ − KΦ, rounded down to a minor unit. At a hurdle of 2.5, settling 2,700 with loans of 200 scores 2,200. */
export function scoreAt(goal: Goal, { settlement, financing }: { settlement: bigint; financing: bigint }): bigint {
  const parts = BigInt(HURDLE_PARTS);
  return settlement - (hurdlePartsIn(goal) * financing + parts - 1n) / parts;
}

/** The goal that these values make. Null when there is none, or when an inclusion comes with another. */
export function goalFrom(given: { inclusion?: number; budget?: string; hurdle?: number }): Goal | null {
  const { inclusion, budget, hurdle } = given;
  if (inclusion !== undefined) return budget === undefined && hurdle === undefined ? { inclusion } : null;
  if (budget === undefined) return hurdle === undefined ? null : { hurdle };
  return hurdle === undefined ? { budget } : { hurdle, budget };
}
