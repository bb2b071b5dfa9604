import type { Network } from "../domain/network.js";

/** A goal in whole minor units. */
export type Target =
  { readonly kind: "settlement"; readonly atLeast: number } | { readonly kind: "financing"; readonly atMost: number };

export interface Problem {
  readonly network: Network;
  readonly target: Target;
  /** The most each company may borrow, Infinity where it has no limit; null when none has one. */
  readonly limits: Float64Array | null;
  /** What each company pays in itself before it borrows; never more than it owes. */
  readonly cash?: Float64Array | null;
}
