import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { type ProposalFilter, readProposal, readProposals } from "../../ledger/proposals/read-proposal.js";
import type { Context } from "../context.js";

export function listProposals({ ledger }: Context, filter: ProposalFilter): Promise<StoredProposal[]> {
  return readLedger(ledger, (tx) => readProposals(tx, filter));
}

export function showProposal({ ledger }: Context, id: number): Promise<StoredProposal> {
  return readLedger(ledger, (tx) => readProposal(tx, id));
}
