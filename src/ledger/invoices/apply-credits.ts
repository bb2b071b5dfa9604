import { sql } from "kysely";
import { applyCredit, type Balance } from "../../domain/admission/apply-credit.js";
import type { InvoiceReference } from "../../domain/document.js";
import type { Change } from "../change-ledger.js";
import { HOLDS_ITS_NUMBER, mayShareYear, REMAINING } from "../fragments.js";

interface NamedInvoice extends Balance {
  readonly id: number;
  readonly number: string;
  readonly issueDate: string | null;
}

interface Pair extends NamedInvoice {
  readonly creditId: number;
  readonly creditRemaining: bigint;
  readonly corrects: InvoiceReference[];
}

interface OpenCredit extends Balance {
  readonly corrects: InvoiceReference[];
  readonly invoices: Set<NamedInvoice>;
}

/**
 * Takes open credit notes off the invoices they name, whichever came first. A disputed or cancelled invoice takes its
 * credit too, since otherwise the seller would be left owing for an invoice that nobody pays.
 */
export async function applyCredits({ tx, version }: Change): Promise<void> {
  const applications = [...(await findOpenCredits(tx))].flatMap(([creditId, credit]) => {
    const numbered = (number: string): NamedInvoice[] => [...credit.invoices].filter((one) => one.number === number);
    return applyCredit(credit, credit.corrects, numbered).map((application) => ({ creditId, ...application }));
  });
  if (applications.length === 0) return;
  await sql`
    with application as (
      insert into credit_applications select * from unnest(
        ${applications.map(({ creditId }) => creditId)}::integer[],
        ${applications.map(({ invoice }) => invoice.id)}::integer[],
        ${applications.map(({ amount }) => amount)}::bigint[])
      returning *
    ) ${changeCredited(1, version)}`.execute(tx);
}

/** Undoes what these credit notes took off any invoice, and what any credit note took off these invoices. */
export async function undoCredits(
  { tx, version }: Change,
  creditIds: readonly number[],
  invoiceIds: readonly number[] = [],
): Promise<void> {
  await sql`
    with application as (
      delete from credit_applications
      where credit_id = any(${creditIds}::integer[]) or invoice_id = any(${invoiceIds}::integer[]) returning *
    ) ${changeCredited(-1, version)}`.execute(tx);
}

/** Frees the credit notes of refused invoices that this change brought in again, so that they lower the new ones. */
export async function passCreditsToSuccessors(change: Change): Promise<void> {
  const { rows } = await sql<{ id: number }>`
    select refused.id from invoices invoice join invoices refused using (number, seller_id, is_credit, debtor_id)
    where invoice.version = ${change.version} and ${HOLDS_ITS_NUMBER} and refused.status = 'refused'
      and refused.credited > 0 and ${mayShareYear("invoice.issue_date", "refused.issue_date")}`.execute(change.tx);
  const ids = rows.map(({ id }) => id);
  if (ids.length > 0) await undoCredits(change, [], ids);
}

function changeCredited(sign: 1 | -1, version: number): ReturnType<typeof sql> {
  return sql`
    update invoices set credited = credited + ${sql.lit(sign)} * total.amount, version = ${version}
    from (
      select side.id, sum(amount)::bigint as amount
      from application, lateral (values (credit_id), (invoice_id)) as side (id) group by side.id
    ) total
    where invoices.id = total.id`;
}

async function findOpenCredits(tx: Change["tx"]): Promise<Map<number, OpenCredit>> {
  // The offset keeps this one index lookup a reference, even before statistics have caught up with a bulk load.
  const { rows } = await sql<Pair>`
    select credit.id as "creditId", credit.open_amount as "creditRemaining", credit.corrects, invoice.*
    from invoices credit, jsonb_to_recordset(credit.corrects) as reference (number text), lateral (
      select id, number, issue_date as "issueDate", ${REMAINING} as remaining from invoices invoice
      where invoice.number = reference.number and invoice.seller_id = credit.seller_id and not invoice.is_credit
        and invoice.debtor_id = credit.creditor_id and invoice.currency = credit.currency and ${HOLDS_ITS_NUMBER}
      offset 0
    ) invoice
    where credit.status = 'open' and credit.corrects is not null
    order by credit.id`.execute(tx);
  const credits = new Map<number, OpenCredit>();
  const invoices = new Map<number, NamedInvoice>();
  for (const { creditId, creditRemaining, corrects, ...row } of rows) {
    const invoice = invoices.get(row.id) ?? row;
    const credit = credits.get(creditId) ?? { remaining: creditRemaining, corrects, invoices: new Set() };
    invoices.set(row.id, invoice);
    credits.set(creditId, credit);
    credit.invoices.add(invoice);
  }
  return credits;
}
