import type { UnlimitedLoan } from "./credit-limits.js";
import type { LedgerNetwork } from "./open-invoices.js";
import type { Answer } from "./proposal.js";

export const PROPOSAL_STATUSES = ["proposed", "published", "confirmed", "cancelled", "superseded", "reversed"] as const;
export type ProposalStatus = (typeof PROPOSAL_STATUSES)[number];

/** The most days that a pruning may be told to keep. */
export const PRUNING_DAYS_MAX = 36_500;

export interface StatusChange {
  readonly status: ProposalStatus;
  readonly changedAt: Date;
  readonly note: string | null;
}

/** A proposal in the ledger, without its invoices, positions and certificate. */
export interface StoredProposal extends Omit<Answer, "settled" | "certificate" | "positions"> {
  readonly id: number;
  readonly runId: number;
  /** Those of the invoices that it chose from. */
  readonly currencies: readonly string[];
  /** After a withdrawal, the proposal that this one replaced. */
  readonly revises: number | null;
  readonly createdAt: Date;
  /** Since then it has had only its figures. */
  readonly prunedAt: Date | null;
  readonly status: ProposalStatus;
  readonly history: readonly StatusChange[];
  readonly unlimitedLoans: readonly UnlimitedLoan[];
}

/** The question that a proposal answered: every invoice that was eligible, and the funder's limits. */
export interface ProposalNetwork extends LedgerNetwork {
  /** What each company could still borrow, by index; Infinity where it had no limit. */
  readonly limits: Float64Array | null;
  /** The limits of the run's own file, by index; NaN where it named none. */
  readonly fileLimits: Float64Array | null;
  /** 1 for each company that had a limit of its own in any currency. */
  readonly limited: Uint8Array | null;
  /** What each company could still pay in, by index. */
  readonly cash: Float64Array | null;
  /** The cash in the run's own file, by index; NaN where it named none. */
  readonly fileCash: Float64Array | null;
  /** Across currencies, each invoice's open amount in its own. */
  readonly ownAmounts: Float64Array | null;
}

export type WithdrawalCause = "invoice" | "company" | "changed";

/** An invoice of a proposal, as people know it. */
export interface NamedInvoice {
  readonly invoiceId: number;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
}

/** An invoice that two proposals settle differently; either amount may be 0. */
export interface InvoiceDifference extends NamedInvoice {
  readonly before: bigint;
  readonly after: bigint;
  /** Null when the solver moved it, to make up for those that were withdrawn. */
  readonly withdrawn: WithdrawalCause | null;
  /** It is in both, and less of it was open the second time. */
  readonly lowered: boolean;
}

export interface PositionDifference {
  readonly company: string;
  readonly before: bigint;
  readonly after: bigint;
}

/** What a withdrawal changed. The largest differences come first. */
export interface Revision {
  readonly before: StoredProposal;
  readonly after: StoredProposal;
  readonly invoices: readonly InvoiceDifference[];
  readonly positions: readonly PositionDifference[];
}
