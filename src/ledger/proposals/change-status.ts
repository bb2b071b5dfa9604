import { formatAmount } from "../../domain/money.js";
import type { ProposalStatus } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";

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
    .select(["status", "currency", "settlement", "financing", "pay_in"])
    .select(sql<boolean>`not exists (select from proposal_history where proposal_id = ${proposalId})`.as("isNew"))
    .where("id", "=", proposalId)
    .executeTakeFirstOrThrow();
  await tx.insertInto("proposal_history").values({ proposal_id: proposalId, status, note }).execute();
  const [settlement, financing, pay_in] = [earlier.settlement, earlier.financing, earlier.pay_in].map((amount) =>
    formatAmount(amount, currency),
  );
  const before = isNew ? null : { status: earlier.status };
  const after =
    isNew || status === "confirmed" || status === "reversed"
      ? { status, currency, settlement, financing, ...(earlier.pay_in > 0n && { pay_in }) }
      : { status };
  await journal([{ subject: "proposal", subjectId: proposalId, proposalId, before, after, note }]);
}

/** Supersedes each unpublished proposal that is in one of the currencies, or chose among invoices in one. */
export async function supersedeProposed(change: Change, currencies: readonly string[], note: string): Promise<void> {
  const { rows } = await sql<{ id: number }>`
    select id from proposals where status = 'proposed'
      and (currency = any (${currencies}::text[]) or currencies && ${currencies}::text[]) order by id`.execute(
    change.tx,
  );
  for (const { id } of rows) await changeStatus(change, id, "superseded", note);
}
