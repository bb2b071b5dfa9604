import { assert, SetoffError } from "../../domain/errors.js";
import type { InvoiceChange } from "../../domain/open-invoices.js";
import { isBalanced } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";
import { BULK_INVOICES_MIN, type Bulk } from "../open-invoices/changes.js";
import { readPages } from "../open-invoices/read-pages.js";
import { readPositions } from "./read-lines.js";

/** Lowers the open amounts and records the loans. Throws unless both add up to the proposal's verified figures. */
export async function settleProposal(change: Change, proposal: StoredProposal): Promise<void> {
  const { tx, version } = change;
  const { id, currency } = proposal;
  const positions = (await readPositions(tx, proposal)).map(({ position }) => position);
  if (proposal.invoices >= BULK_INVOICES_MIN) await change.foresee?.(settledBulk(change, id));
  const { rows } = await sql<{ settlement: string; owed: string; lowered: string; financing: string }>`
    with settled as (
      update invoices set settled = settled + line.amount, version = ${version}
      from proposal_invoices line where line.proposal_id = ${id} and invoices.id = line.invoice_id
      returning line.amount, line.base_amount, line.open_amount - invoices.open_amount as lowered
    ), lent as (
      insert into loans (proposal_id, company_id, currency, amount)
      select proposal_id, company_id, ${currency}::text, -net_position - pay_in from proposal_positions
      where proposal_id = ${id} and net_position + pay_in < 0
      returning amount
    )
    select (select coalesce(sum(coalesce(base_amount, amount)), 0) from settled) as settlement,
      (select coalesce(sum(amount), 0) from settled) as owed,
      (select coalesce(sum(lowered), 0) from settled) as lowered,
      (select coalesce(sum(amount), 0) from lent) as financing`.execute(tx);
  const addsUp = BigInt(rows[0].settlement) === proposal.settlement && BigInt(rows[0].financing) === proposal.financing;
  if (!addsUp || !isBalanced(positions, proposal)) {
    throw new SetoffError(`the rows of proposal ${id} do not add up to its figures`, {
      code: "proposal_unbalanced",
      facts: { proposal_id: id },
    });
  }
  assert(rows[0].lowered === rows[0].owed, "a confirmation lowers the open debt by exactly what it settles");
}

/** The proposal's invoices as settling leaves them, in the order that `readChanges` gives. */
function settledBulk({ tx, version }: Change, proposalId: number): Bulk {
  const query = sql<InvoiceChange>`
    select id, debtor_id as "debtorId", creditor_id as "creditorId", line.open_amount - line.amount as amount, currency,
      line.amount < line.open_amount as open
    from proposal_invoices line join invoices on invoices.id = invoice_id
    where proposal_id = ${proposalId} order by debtor_id, currency, creditor_id`;
  return { tx, version: version - 1, arrivals: null, read: () => readPages(tx, query) };
}
