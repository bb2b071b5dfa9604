import { type RawBuilder, sql } from "kysely";
import type { Note } from "../../domain/admission/batch-summary.js";
import type { Change } from "../change-ledger.js";
import { HOLDS_ITS_NUMBER, mayShareYear, REMAINING } from "../fragments.js";

const ANY_ID_MAX = 2 ** 31 - 1;

/** Applies payments that came before their invoice. One that names no party could be anybody's, and goes on waiting. */
export async function applyWaitingPayments(change: Change): Promise<Note[]> {
  const waiting = sql<boolean>`coalesce(payment.creditor, payment.debtor) is not null`;
  const any = await sql`select from payments payment where status = 'unmatched' and ${waiting} limit 1`.execute(
    change.tx,
  );
  if (any.rows.length === 0) return [];
  const matched = await applyPayments(change, waiting);
  const { rows } = await sql<Note>`
    select null as id, 'warning' as outcome, source, place, number,
      'this payment had waited for its invoice: ' || coalesce(reason, 'it is now applied') as reason
    from payments where id = any(${matched}::integer[]) and status <> 'duplicate' order by payments.id`.execute(
    change.tx,
  );
  return rows;
}

/** Tries the unmatched payments that meet the condition, and returns the ids of those that found their invoice. */
export async function applyPayments(change: Change, condition: RawBuilder<boolean>): Promise<number[]> {
  const matched = await matchPayments(change, condition);
  if (matched.length === 0) return [];
  await sql`analyze payments (id, status, invoice_id)`.execute(change.tx);
  await setRepeatsAside(change, matched);
  await lowerOpenAmounts(change, matched);
  return matched;
}

/** The company's id, through any alias; null when the row names none, and 0 when it names an unknown one. */
function companyId(column: string): RawBuilder<number | null> {
  const code = sql.raw(column);
  return sql`case when ${code} is not null then coalesce(
    (select company_id from aliases where code = ${code}), (select id from companies where code = ${code}), 0) end`;
}

/** Up to two invoices that fit the payment. The range lets one index scan serve a seller that is named or not. */
function fitting(isCredit: boolean): RawBuilder<unknown> {
  const seller = sql.raw(isCredit ? "payment.debtor_id" : "payment.creditor_id");
  return sql`(
    select invoice.id, invoice.currency from invoices invoice
    where invoice.number = payment.number and invoice.is_credit = ${sql.lit(isCredit)} and ${HOLDS_ITS_NUMBER}
      and invoice.seller_id between coalesce(${seller}, 0) and coalesce(${seller}, ${sql.lit(ANY_ID_MAX)})
      and (${sql.lit(!isCredit)} or payment.debtor_id is not null or payment.creditor_id is null)
      and coalesce(invoice.creditor_id = payment.creditor_id, true) and coalesce(invoice.debtor_id = payment.debtor_id, true)
      and coalesce(invoice.currency = payment.currency, true) and ${mayShareYear("invoice.issue_date", "payment.issue_date")}
    limit 2)`;
}

async function matchPayments({ tx }: Change, condition: RawBuilder<boolean>): Promise<number[]> {
  const { rows } = await sql<{ id: number }>`
    with payment as materialized (
      select *, ${companyId("payment.creditor")} as creditor_id, ${companyId("payment.debtor")} as debtor_id
      from payments payment where status = 'unmatched' and ${condition}
    ), tried as (
      select payment.id, payment.reason as earlier, fit.invoice_id, fit.currency, case
          when fit.count = 0 then 'no invoice has this number with these parties, year and currency'
          when fit.count > 1 then 'several invoices have this number: add a creditor or an issue_date column'
          when payment.amount % major_units(1, fit.currency) <> 0 then 'the amount has more decimals than ' || fit.currency
        end as reason
      from payment, lateral (
        select count(*), min(id) as invoice_id, min(currency) as currency
        from (${fitting(false)} union all ${fitting(true)}) invoice
      ) fit
    ), changed as (
      update payments set reason = tried.reason,
        status = case when tried.reason is null then 'applied' else 'unmatched' end,
        invoice_id = case when tried.reason is null then tried.invoice_id end,
        currency = case when tried.reason is null then tried.currency else payments.currency end
      from tried where tried.id = payments.id and (tried.reason is null or tried.reason is distinct from tried.earlier)
      returning payments.id, payments.status
    )
    select id from changed where status = 'applied'`.execute(tx);
  return rows.map(({ id }) => id);
}

/** Two rows can name one invoice in different ways, so repeats are looked for again once it is known. */
async function setRepeatsAside({ tx }: Change, matched: number[]): Promise<void> {
  await sql`
    with fresh as (select unnest(${matched}::integer[]) as id), ranked as (
      select id, first_value(id) over same_payment as first_id,
        amount = first_value(amount) over same_payment as alike
      from payments left join fresh using (id)
      where status in ('applied', 'overpaid') and invoice_id in (select invoice_id from payments join fresh using (id))
      window same_payment as (partition by invoice_id, identity order by fresh.id nulls first)
    )
    update payments set status = case when alike then 'duplicate' else 'conflict' end,
      reason = case when not alike then 'this payment_id has already paid this invoice another amount' end
    from ranked where ranked.id = payments.id and ranked.id <> first_id`.execute(tx);
}

async function lowerOpenAmounts({ tx, version }: Change, matched: number[]): Promise<void> {
  await sql`
    with offered as (
      select payment.id, invoice_id, major_units(1, invoice.currency) as unit, ${REMAINING} as remaining,
        round(payment.amount / major_units(1, invoice.currency)) as amount
      from unnest(${matched}::integer[]) as fresh (id)
      join payments payment using (id) join invoices invoice on invoice.id = payment.invoice_id
      where payment.status = 'applied'
    ), shared as (
      select id, invoice_id, unit, least(amount, greatest(0,
        remaining + amount - sum(amount) over (partition by invoice_id order by id)))::bigint as applied
      from offered
    ), recorded as (
      update payments set applied = shared.applied * unit, amount = round(amount, scale(unit)),
        status = case when amount > shared.applied * unit then 'overpaid' else 'applied' end,
        reason = case when amount > shared.applied * unit
          then format('overpaid by %s %s', round(amount - shared.applied * unit, scale(unit)), currency) end
      from shared where shared.id = payments.id
    )
    update invoices set paid = paid + total.applied, version = ${version}
    from (select invoice_id, sum(applied)::bigint as applied from shared group by invoice_id) total
    where invoices.id = total.invoice_id and total.applied > 0`.execute(tx);
}
