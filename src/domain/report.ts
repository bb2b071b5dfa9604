import type { Account } from "./account.js";
import type { FrontierPoint } from "./frontier.js";
import type { StoredProposal } from "./stored-proposal.js";

/** All that a company is told of a proposal besides its own dealings. */
export type ProposalHeading = Pick<StoredProposal, "id" | "status" | "currency" | "createdAt">;

export interface PastRun {
  readonly startedAt: Date;
  /** The status of its proposal, or "failed". */
  readonly outcome: string;
  readonly proposal: Pick<StoredProposal, "id" | "total" | "settlement" | "financing"> | null;
}

/** What the funder's page shows. */
export interface Report {
  readonly proposal: StoredProposal;
  readonly accounts: readonly Account[];
  /** How many of its invoices have changed so that it can no longer be confirmed. */
  readonly changedInvoices: number;
  /** Empty when it was not traced. */
  readonly frontier: readonly FrontierPoint[];
  /** Newest first, starting with this proposal's own. */
  readonly runs: readonly PastRun[];
}
