/** Reach an inclusion with least financing, or settle most within a budget (a plain decimal in major units). */
export type Goal = { readonly inclusion: number } | { readonly budget: string };

export const NETTING_GOAL: Goal = { inclusion: 1 };

/** The least settlement that reaches the inclusion, taken as the decimal it is written as: 0.1 of 10 is 1. */
export function requiredSettlement(total: bigint, inclusion: number): bigint {
  const [mantissa, power] = inclusion.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = 10n ** BigInt(digits.length - 1 - Number(power));
  return (total * BigInt(digits) + scale - 1n) / scale;
}
