import type { ProposalStatus } from "../../domain/stored-proposal.js";
import type { Database } from "../ledger.js";

/** Appends to the history. The database then moves the proposal's status, or refuses a move that is not allowed. */
export async function changeStatus(
  tx: Database,
  proposalId: number,
  status: ProposalStatus,
  note: string | null,
): Promise<void> {
  await tx.insertInto("proposal_history").values({ proposal_id: proposalId, status, note }).execute();
}

/** Supersedes the currency's unpublished proposal, if it has one. */
export async function supersedeProposed(tx: Database, currency: string, note: string): Promise<void> {
  const open = await tx
    .selectFrom("proposals")
    .select("id")
    .where("currency", "=", currency)
    .where("status", "=", "proposed")
    .executeTakeFirst();
  if (open) await changeStatus(tx, open.id, "superseded", note);
}
