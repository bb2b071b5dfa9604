import type { ProposalStatus } from "./stored-proposal.js";

/** What a company is to pay in under one proposal, in the currency in which it pays. */
export interface PayIn {
  readonly proposalId: number;
  /** The proposal's. Only a confirmed one makes it due. */
  readonly status: ProposalStatus;
  readonly companyId: number;
  readonly company: string;
  readonly reference: string;
  readonly currency: string;
  readonly due: bigint;
  readonly received: bigint;
}

/** A payment that arrived for a pay-in. */
export interface Receipt {
  readonly proposalId: number;
  readonly companyId: number;
  readonly transactionId: string;
  readonly amount: bigint;
  readonly bookedOn: string | null;
}
