import type { Account } from "./account.js";
import type { FrontierPoint } from "./frontier.js";
import type { Proposal } from "./proposal.js";

export type ProposalStatus = "proposed" | "published" | "confirmed" | "cancelled" | "superseded";

/** All that a company is told of a proposal besides its own dealings. */
export interface ProposalHeading {
  readonly id: number;
  readonly status: ProposalStatus;
  readonly currency: string;
  readonly createdAt: Date;
}

export interface PastRun {
  readonly startedAt: Date;
  /** The status of its proposal, or "failed". */
  readonly outcome: string;
  readonly proposal: {
    readonly id: number;
    readonly total: bigint;
    readonly settlement: bigint;
    readonly financing: bigint;
  } | null;
}

/** What the funder's page shows. */
export interface Report {
  readonly proposal: ProposalHeading & Omit<Proposal, "settled" | "certificate" | "positions">;
  readonly accounts: readonly Account[];
  /** How many of its invoices have changed so that it can no longer be confirmed. */
  readonly changedInvoices: number;
  /** Empty when it was not traced. */
  readonly frontier: readonly FrontierPoint[];
  /** Newest first, starting with this proposal's own. */
  readonly runs: readonly PastRun[];
}

/** One currency's curve. */
export interface Frontier {
  readonly currency: string;
  readonly total: bigint;
  readonly points: readonly FrontierPoint[];
}
