import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { withLedger } from "../../ledger/ledger.js";
import { type ProposalFilter, readProposal, readProposals } from "../../ledger/proposals/read-proposal.js";
import type { StoreSettings } from "../settings.js";

export function listProposals(stores: StoreSettings, filter: ProposalFilter): Promise<StoredProposal[]> {
  return withLedger(stores, (ledger) => readLedger(ledger, (tx) => readProposals(tx, filter)));
}

export function showProposal(stores: StoreSettings, id: number): Promise<StoredProposal> {
  return withLedger(stores, (ledger) => readLedger(ledger, (tx) => readProposal(tx, id)));
}
