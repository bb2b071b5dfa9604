import type { Account, Transfer } from "./account.js";
import type { BankAccount } from "./bank-details.js";
import type { FrontierPoint } from "./frontier.js";
import type { LeftOut } from "./left-out.js";
import type { StoredProposal } from "./stored-proposal.js";

/** All that a company is told of a proposal besides its own dealings. */
export type ProposalHeading = Pick<
  StoredProposal,
  "id" | "status" | "currency" | "createdAt" | "netting" | "rates" | "history"
>;

/** What the operator tells every company. A statement leaves out what is not given. */
export interface StatementTerms {
  readonly operator?: string;
  readonly contact?: string;
  readonly objectionsUntil?: string;
  readonly settlementDate?: string;
  /** Where a pay-in, or the repayment of a loan, is to go. */
  accountFor?(transfer: Transfer): (BankAccount & { readonly holder: string }) | null;
}

export interface PastRun {
  readonly startedAt: Date;
  /** The status of its proposal, or "failed". */
  readonly outcome: string;
  readonly proposal: Pick<StoredProposal, "id" | "total" | "settlement" | "financing" | "payIn"> | null;
}

/** What the report shows. */
export interface Report {
  readonly proposal: StoredProposal;
  readonly accounts: readonly Account[];
  readonly leftOut: readonly LeftOut[];
  /** How many of its invoices have changed so that it can no longer be confirmed. */
  readonly changedInvoices: number;
  /** Empty when it was not traced. */
  readonly frontier: readonly FrontierPoint[];
  /** Newest first, starting with this proposal's own. */
  readonly runs: readonly PastRun[];
}
