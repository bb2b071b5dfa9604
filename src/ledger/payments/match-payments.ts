import type { Note } from "../../domain/admission/batch-summary.js";
import { type FittingInvoice, paidInvoice, type WaitingPayment } from "../../domain/admission/paid-invoice.js";
import { review } from "../admission/review.js";
import type { Batch } from "../batches/in-batch.js";
import type { Change } from "../change-ledger.js";
import { companyIdOf } from "../companies/resolve.js";
import { givenRows, HOLDS_ITS_NUMBER, integers, jsonRows, mayShareYear } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import { readPages } from "../open-invoices/read-pages.js";

const ANY_ID_MAX = 2 ** 31 - 1;
/** More than the years that one number can have recurred in. */
const FITTING_MAX = 30;

interface Tried extends WaitingPayment {
  readonly id: number;
  readonly reason: string | null;
  readonly fitting: FittingInvoice[] | null;
}

/** Applies payments that came before their invoice. One that names no party could be anybody's, and goes on waiting. */
export async function applyWaitingPayments(change: Change | Batch): Promise<void> {
  const matched = await applyPayments(change, sql`coalesce(payment.creditor, payment.debtor) is not null`);
  if (matched.length === 0 || !("book" in change)) return;
  const notes = sql<Note>`
    select null as id, 'warning' as outcome, source, place, number,
      'this payment had waited for its invoice: ' || coalesce(reason, 'it is now applied') as reason
    from payments where id = any (${integers(matched)}) and status <> 'duplicate' order by payments.id`;
  change.book.addNotes(await jsonRows(change.tx, notes));
}

/** Tries the unmatched payments that meet the condition, and returns the ids of those that found their invoice. */
export async function applyPayments(change: Change | Batch, condition: RawBuilder<boolean>): Promise<number[]> {
  const { tx } = change;
  const matched: number[] = [];
  for await (const page of readPages(tx, withFittingInvoices(condition))) {
    const rows = page.flatMap((payment): object[] => {
      const found = paidInvoice(payment, payment.fitting ?? []);
      if (typeof found === "string") return found === payment.reason ? [] : [{ id: payment.id, reason: found }];
      matched.push(payment.id);
      return [{ id: payment.id, invoice_id: found.id, currency: found.currency }];
    });
    // A matched payment counts as a duplicate until the review has found it to be the first of its kind.
    await sql`
      update payments set reason = given.reason, invoice_id = given.invoice_id,
        currency = coalesce(given.currency, payments.currency),
        status = case when given.reason is null then 'duplicate' else 'unmatched' end,
        matched_in = case when given.reason is null then ${"id" in change ? change.id : null}::integer end
      from ${givenRows(rows, "id integer, reason text, invoice_id integer, currency text")}
      where payments.id = given.id`.execute(tx);
  }
  if (matched.length === 0) return [];
  await sql`analyze payments (id, status, invoice_id)`.execute(tx);
  await review(change, likenessesPaidBy(sql`payment.id = any (${integers(matched)})`));
  return matched;
}

export function likenessesPaidBy(condition: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`select invoice.likeness from payments payment join invoices invoice on invoice.id = invoice_id where ${condition}`;
}

/** Takes payments off their invoices, to wait again or for good. Returns the likenesses that now need a review. */
export async function detachPayments(
  { tx }: Change,
  condition: RawBuilder<unknown>,
  status: "unmatched" | "undone",
): Promise<RawBuilder<unknown>> {
  const paid = await jsonRows(
    tx,
    sql<{ likeness: number }>`select distinct likeness from (${likenessesPaidBy(condition)}) paid`,
  );
  const reason = status === "unmatched" ? "its invoice is no longer in the ledger under these parties" : null;
  await sql`
    update payments payment set status = ${status}, reason = ${reason}, invoice_id = null, applied = 0, matched_in = null
    where ${condition}`.execute(tx);
  return sql`select unnest(${integers(paid.map(({ likeness }) => likeness))})`;
}

/** Whether the row called `payment` names a party that its invoice no longer has. */
export const NAMES_OTHER_PARTIES = sql<boolean>`payment.invoice_id is not null and exists (
  select from invoices paid join invoices invoice on invoice.id = coalesce(paid.successor_id, paid.id)
  where paid.id = payment.invoice_id and ${HOLDS_ITS_NUMBER}
    and (invoice.creditor_id <> ${partyId("creditor")} or invoice.debtor_id <> ${partyId("debtor")}))`;

/** Null when the row names no such party, and 0 when it names an unknown one. */
function partyId(column: "creditor" | "debtor"): RawBuilder<number | null> {
  const code = sql.raw(`payment.${column}`);
  return sql`case when ${code} is not null then coalesce(${companyIdOf(code)}, 0) end`;
}

function withFittingInvoices(condition: RawBuilder<boolean>): RawBuilder<Tried> {
  const fits = sql`${HOLDS_ITS_NUMBER}
    and coalesce(invoice.creditor_id = payment.creditor_id, true) and coalesce(invoice.debtor_id = payment.debtor_id, true)
    and coalesce(invoice.currency = payment.currency, true) and ${mayShareYear("invoice.issue_date", "payment.issue_date")}
    and (not invoice.is_credit or payment.debtor_id is not null or payment.creditor_id is null)`;
  // The range lets one index scan serve a seller that is named or not.
  const numbered = (isCredit: boolean, seller: RawBuilder<unknown>): RawBuilder<unknown> => sql`(
    select invoice.* from invoices invoice
    where invoice.number = payment.number and invoice.is_credit = ${sql.lit(isCredit)} and ${fits}
      and invoice.seller_id between coalesce(${seller}, 0) and coalesce(${seller}, ${sql.lit(ANY_ID_MAX)})
    limit ${sql.lit(FITTING_MAX)})`;
  const spelledOtherwise = sql`(
    select distinct invoice.* from set_aside document join invoices invoice on invoice.id = document.invoice_id
    where document.is_claim and document.number = payment.number and document.outcome in ('duplicate', 'held')
      and not document.undone and invoice.number <> payment.number and ${fits}
    limit ${sql.lit(FITTING_MAX)})`;
  const described = (invoices: RawBuilder<unknown>): RawBuilder<unknown> => sql`(
    select json_agg(json_build_object(
      'id', id, 'parties', debtor_id || ' ' || creditor_id, 'currency', currency, 'issueDate', issue_date,
      'isClosed', paid - paid_by_list + credited + settled = amount,
      'isSettledAlike', settled > 0 and major_units(settled, currency) = payment.amount,
      'hasPayment', exists (
        select from payments earlier where earlier.identity = payment.identity
          and earlier.invoice_id = any (array(select id from invoices where successor_id = invoice.id) || invoice.id))))
    from (${invoices}) invoice)`;
  const byNumber = sql`${numbered(false, sql`payment.creditor_id`)} union all ${numbered(true, sql`payment.debtor_id`)}`;
  return sql<Tried>`
    with payment as materialized (
      select *, ${partyId("creditor")} as creditor_id, ${partyId("debtor")} as debtor_id
      from payments payment where status = 'unmatched' and ${condition}
    )
    select payment.id, reason, amount, issue_date is not null as "namesYear",
      coalesce(paid_on, (select created_at::date from batches where id = batch_id)) as day,
      coalesce(${described(byNumber)}, ${described(spelledOtherwise)}) as fitting
    from payment`;
}
