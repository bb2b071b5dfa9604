/** Why debt was left out of a run, each in words that follow "invoices". */
export const LEFT_OUT_REASONS = {
  held: "held, waiting for a decision",
  disputed: "disputed",
  conflict: "with an undecided conflict",
  reserved: "reserved by a published proposal",
  unmatched: "not agreed by both sides",
  membership: "not between two members",
  dates: "outside the dates asked for",
  amount: "outside the amounts asked for",
} as const;

export type LeftOutReason = keyof typeof LEFT_OUT_REASONS;

export interface LeftOut {
  readonly currency: string;
  readonly reason: LeftOutReason;
  readonly invoices: number;
  readonly amount: bigint;
}
