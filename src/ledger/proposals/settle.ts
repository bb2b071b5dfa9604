import { sql } from "kysely";
import { SetoffError } from "../../domain/errors.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";

/** Lowers the open amounts and records the loans. Throws unless both add up to the proposal's verified figures. */
export async function settleProposal({ tx, version }: Change, proposal: StoredProposal): Promise<void> {
  const { id, currency } = proposal;
  const { rows } = await sql<{ settlement: string; financing: string }>`
    with settled as (
      update invoices set settled = settled + line.amount, version = ${version}
      from proposal_invoices line where line.proposal_id = ${id} and invoices.id = line.invoice_id
      returning line.amount
    ), lent as (
      insert into loans (proposal_id, company_id, currency, amount)
      select proposal_id, company_id, ${currency}::text, -net_position from proposal_positions
      where proposal_id = ${id} and net_position < 0
      returning amount
    )
    select (select coalesce(sum(amount), 0) from settled) as settlement,
      (select coalesce(sum(amount), 0) from lent) as financing`.execute(tx);
  if (BigInt(rows[0].settlement) !== proposal.settlement || BigInt(rows[0].financing) !== proposal.financing) {
    throw new SetoffError(`the rows of proposal ${id} do not add up to its figures`, {
      code: "proposal_unbalanced",
      facts: { proposal_id: id },
    });
  }
}
