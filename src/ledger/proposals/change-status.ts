import { sql } from "kysely";
import { formatAmount } from "../../domain/money.js";
import type { ProposalStatus } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";

/**
 * Appends to the proposal's history and to the journal. The database then moves the proposal's status, or refuses a
 * move that is not allowed.
 */
export async function changeStatus(
  { tx, journal }: Change,
  proposalId: number,
  status: ProposalStatus,
  note: string | null,
): Promise<void> {
  const { currency, isNew, ...earlier } = await tx
    .selectFrom("proposals")
    .select(["status", "currency", "settlement", "financing"])
    .select(sql<boolean>`not exists (select from proposal_history where proposal_id = ${proposalId})`.as("isNew"))
    .where("id", "=", proposalId)
    .executeTakeFirstOrThrow();
  await tx.insertInto("proposal_history").values({ proposal_id: proposalId, status, note }).execute();
  const [settlement, financing] = [earlier.settlement, earlier.financing].map((amount) =>
    formatAmount(amount, currency),
  );
  const before = isNew ? null : { status: earlier.status };
  const after =
    isNew || status === "confirmed" || status === "reversed" ? { status, currency, settlement, financing } : { status };
  await journal([{ subject: "proposal", subjectId: proposalId, proposalId, before, after, note }]);
}

/** Supersedes the currency's unpublished proposal, if it has one. */
export async function supersedeProposed(change: Change, currency: string, note: string): Promise<void> {
  const open = await change.tx
    .selectFrom("proposals")
    .select("id")
    .where("currency", "=", currency)
    .where("status", "=", "proposed")
    .executeTakeFirst();
  if (open) await changeStatus(change, open.id, "superseded", note);
}
