import { SetoffError } from "../../domain/errors.js";
import type { InvoiceMarking, InvoiceStatus, MarkedInvoice } from "../../domain/invoice-status.js";
import { review } from "../admission/review.js";
import type { Change } from "../change-ledger.js";
import { companyIdOf } from "../companies/resolve.js";
import { setDecisions } from "../documents/decide-documents.js";
import { jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const RIVALS_NAMED_MAX = 5;

interface Found {
  readonly id: number;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
  readonly issue_date: string | null;
  readonly status: InvoiceStatus;
  readonly is_credit_note: boolean;
}

/** Marks every named invoice or none. One that is already so marked stays as it is. */
export async function markInvoices(change: Change, marking: InvoiceMarking): Promise<MarkedInvoice[]> {
  const { tx } = change;
  const { mark, reason } = marking;
  const found: Found[] = [];
  for (const name of marking.invoices) found.push(markable(await findInvoice(tx, name, marking), marking));
  const ids = found.map(({ id }) => id);
  const changed = found.filter(({ status }) => status !== (mark ?? "open")).map(({ id }) => id);
  const isChanged = sql`id = any (${changed}::integer[])`;
  if (mark === null) {
    // Reopening an invoice that the rules disputed is to vouch for its document.
    const disputed = sql<{ id: number }>`
      select id from set_aside where status = 'pending' and id in (select document_id from invoices where ${isChanged})`;
    await setDecisions(
      change,
      (await jsonRows(tx, disputed)).map(({ id }) => ({ id, decision: "released" })),
    );
  }
  await sql`
    update invoices set given_mark = case when ${isChanged} then ${mark} end, given_reason = case when ${isChanged} then ${reason} end
    where ${isChanged} or successor_id = any (${changed}::integer[])`.execute(tx);
  await review(change, sql`select likeness from invoices where ${isChanged}`);
  const { rows } = await sql<MarkedInvoice>`
    select id, number, debtor, creditor, currency, open_amount, status,
      id = any(${changed}::integer[]) as changed
    from setoff.invoices where id = any(${ids}::integer[]) order by id`.execute(tx);
  return rows;
}

async function findInvoice(tx: Database, name: string, { byId, creditor }: InvoiceMarking): Promise<Found> {
  const named = byId ? sql`id = ${name}::bigint` : sql`number = ${name} and status not in ('refused', 'replaced')`;
  const company = sql`(select code from companies where id = ${companyIdOf(sql`${creditor}::text`)})`;
  const { rows } = await sql<Found>`
    select id, number, debtor, creditor, issue_date, status, is_credit_note from setoff.invoices
    where ${named} and ${creditor === null ? sql`true` : sql`creditor = ${company}`}
    limit ${RIVALS_NAMED_MAX}`.execute(tx);
  if (rows.length === 1) return rows[0];
  const what = `${byId ? "id" : "number"} ${name}${creditor === null ? "" : ` and creditor ${creditor}`}`;
  if (rows.length === 0)
    throw new SetoffError(`no invoice has ${what}`, { code: "unknown_invoice", facts: { invoice: name } });
  const choices = rows.map(
    (row) => `\n  id ${row.id}: ${row.debtor} owes ${row.creditor}, ${row.issue_date ?? "undated"}`,
  );
  throw new SetoffError(`several invoices have ${what}, such as:${choices.join("")}`, {
    code: "ambiguous_invoice",
    facts: { invoice: name, invoice_ids: rows.map(({ id }) => id) },
  });
}

function markable(invoice: Found, { mark }: InvoiceMarking): Found {
  const { status, number, creditor } = invoice;
  const cancelsSpentCredit = mark === "cancelled" && status === "credited" && invoice.is_credit_note;
  if (status === "open" || status === "disputed" || status === "cancelled" || cancelsSpentCredit) return invoice;
  throw new SetoffError(`invoice ${number} of ${creditor} is ${status}, so it cannot be ${mark ?? "reopened"}`, {
    code: "invoice_closed",
    facts: { invoice_id: invoice.id, status },
  });
}
