import type { Closeness } from "../domain/candidates.js";

/** Either criterion as two limits that must both hold, so that one query serves both. */
export function closenessLimits(closeness: Closeness): { leastRatio: number; mostDifference: number } {
  return closeness.criterion === "ratio"
    ? { leastRatio: closeness.atLeast, mostDifference: Number.MAX_SAFE_INTEGER }
    : { leastRatio: 0, mostDifference: closeness.atMostMinor };
}
