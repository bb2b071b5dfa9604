import { assert, SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { review } from "../admission/review.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { applyWaitingPayments } from "../payments/match-payments.js";

const OBSTACLES_MAX = 20;

/** Throws, naming them, if a repayment, a pay-in or a later settlement rests on the confirmed proposal. */
export async function requireReversible(tx: Database, { id, currency }: StoredProposal): Promise<void> {
  const repaid = await sql<{ batch_id: number | null; amount: bigint }>`
    select batch_id, sum(amount)::bigint as amount from live_repayments where proposal_id = ${id}
    group by batch_id order by batch_id desc`.execute(tx);
  const received = await sql<{ batch_id: number; currency: string; amount: bigint }>`
    select batch_id, currency, sum(amount)::bigint as amount from live_receipts join pay_ins using (proposal_id, company_id)
    where proposal_id = ${id} group by batch_id, currency order by batch_id desc, currency`.execute(tx);
  const settled = await sql<{ proposal_id: number; number: string }>`
    with ours as materialized (
      select coalesce(successor_id, id) as id from proposal_invoices join invoices on id = invoice_id where proposal_id = ${id}
    )
    select later.proposal_id, shared.number
    from proposal_history later join proposals on proposals.id = later.proposal_id and proposals.status = later.status, lateral (
      select number from proposal_invoices line join invoices on invoices.id = line.invoice_id
      where line.proposal_id = later.proposal_id and coalesce(successor_id, invoices.id) in (select id from ours) limit 1
    ) shared
    where later.status = 'confirmed'
      and later.id > (select id from proposal_history where proposal_id = ${id} and status = 'confirmed')
    order by later.id desc`.execute(tx);
  const obstacles = [
    ...settled.rows.map(({ proposal_id, number }) => ({
      proposal_id,
      reason: `proposal ${proposal_id} has since settled more of invoice ${number}`,
    })),
    ...repaid.rows.map(({ batch_id, amount }) => ({
      batch_id,
      reason: `a repayment of ${displayAmount(amount, currency)} is recorded ${batch_id === null ? "from before the journal" : `in batch ${batch_id}`}`,
    })),
    ...received.rows.map((row) => ({
      batch_id: row.batch_id,
      reason: `a pay-in of ${displayAmount(row.amount, row.currency)} is recorded as received in batch ${row.batch_id}`,
    })),
  ].slice(0, OBSTACLES_MAX);
  if (obstacles.length === 0) return;
  const lines = [
    `proposal ${id} cannot be reversed, and nothing was changed.`,
    ...obstacles.map(({ reason }) => `  ${reason}`),
  ];
  throw new SetoffError(lines.join("\n"), { code: "reversal_blocked", facts: { proposal_id: id, obstacles } });
}

/** Opens again what the proposal settled, wherever that has gone since. Its loans and pay-ins end with its status. */
export async function unsettleProposal(change: Change, { id, settlement }: StoredProposal): Promise<void> {
  const { tx, version } = change;
  // What a row has passed to its successor is taken off `carried`, and the review then takes it off the successor.
  const { rows } = await sql<{ amount: string }>`
    with unsettled as (
      update invoices set settled = settled - least(settled, line.amount), version = ${version},
        carried = carried + line.amount - least(settled, line.amount)
      from proposal_invoices line where line.proposal_id = ${id} and invoices.id = line.invoice_id
      returning coalesce(line.base_amount, line.amount) as amount
    )
    select coalesce(sum(amount), 0) as amount from unsettled`.execute(tx);
  assert(BigInt(rows[0].amount) === settlement, "a reversal opens what its proposal settled");
  await review(change, withMoreToThem(id));
  await applyWaitingPayments(change);
}

/** The likenesses of the proposal's invoices whose balance is more than their amount less what was settled. */
function withMoreToThem(proposalId: number): ReturnType<typeof sql> {
  return sql`
    select likeness from proposal_invoices join invoices on id = invoice_id
    where proposal_id = ${proposalId} and (
      mark is not null or carried <> 0 or credited > 0 or corrects is not null or document_id is not null
      or coalesce(seller_figure, buyer_figure) is not null or id in (select invoice_id from payments)
      or id in (select successor_id from invoices where successor_id is not null))
    union all select likeness from invoices where open_amount > 0 and likeness in (select likeness from credit_references)`;
}

/** When the proposal's payment file was last written; `unknown` if it was confirmed before the journal began. */
export async function paymentFileExportedAt(tx: Database, id: number): Promise<Date | "unknown" | null> {
  const { rows } = await sql<{ exported: Date | null; journalled: boolean | null }>`
    select max(changed_at) filter (where action = 'export') as exported, bool_or(action = 'confirm') as journalled
    from journal where subject = 'proposal' and subject_id = ${String(id)}`.execute(tx);
  return rows[0].exported ?? (rows[0].journalled ? null : "unknown");
}
