import { sql } from "kysely";
import { assert, SetoffError } from "../../domain/errors.js";
import { isBalanced } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";
import type { Database } from "../ledger.js";
import { readPositions } from "./read-lines.js";

/** Lowers the open amounts and records the loans. Throws unless both add up to the proposal's verified figures. */
export async function settleProposal({ tx, version }: Change, proposal: StoredProposal): Promise<void> {
  const { id, currency } = proposal;
  const positions = (await readPositions(tx, proposal)).map(({ position }) => position);
  const openBefore = await openDebtOf(tx, id);
  const { rows } = await sql<{ settlement: string; owed: string; financing: string }>`
    with settled as (
      update invoices set settled = settled + line.amount, version = ${version}
      from proposal_invoices line where line.proposal_id = ${id} and invoices.id = line.invoice_id
      returning line.amount, line.base_amount
    ), lent as (
      insert into loans (proposal_id, company_id, currency, amount)
      select proposal_id, company_id, ${currency}::text, -net_position - pay_in from proposal_positions
      where proposal_id = ${id} and net_position + pay_in < 0
      returning amount
    )
    select (select coalesce(sum(coalesce(base_amount, amount)), 0) from settled) as settlement,
      (select coalesce(sum(amount), 0) from settled) as owed,
      (select coalesce(sum(amount), 0) from lent) as financing`.execute(tx);
  const addsUp = BigInt(rows[0].settlement) === proposal.settlement && BigInt(rows[0].financing) === proposal.financing;
  if (!addsUp || !isBalanced(positions, proposal)) {
    throw new SetoffError(`the rows of proposal ${id} do not add up to its figures`, {
      code: "proposal_unbalanced",
      facts: { proposal_id: id },
    });
  }
  const lowered = openBefore - (await openDebtOf(tx, id));
  assert(lowered === BigInt(rows[0].owed), "a confirmation lowers the open debt by exactly what it settles");
}

/** What is open today of the proposal's invoices. */
async function openDebtOf(tx: Database, proposalId: number): Promise<bigint> {
  const { rows } = await sql<{ open: string }>`
    select coalesce(sum(invoices.open_amount), 0) as open
    from proposal_invoices join invoices on invoices.id = invoice_id
    where proposal_id = ${proposalId} and status = 'open'`.execute(tx);
  return BigInt(rows[0].open);
}
