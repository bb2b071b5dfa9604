import { sql } from "kysely";
import { SetoffError } from "../../domain/errors.js";
import type { InvoiceMarking, InvoiceStatus, MarkedInvoice } from "../../domain/invoice-status.js";
import type { Change } from "../change-ledger.js";
import type { Database } from "../ledger.js";
import { applyCredits, undoCredits } from "./apply-credits.js";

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
  const { tx, version } = change;
  const { mark, reason } = marking;
  const ids: number[] = [];
  for (const name of marking.invoices) ids.push(markable(await findInvoice(tx, name, marking), marking).id);
  const { rows: changed } = await sql<{ id: number }>`
    update invoices set mark = ${mark}, mark_reason = ${reason}, version = ${version}
    where id = any(${ids}::integer[]) and mark is distinct from ${mark} returning id`.execute(tx);
  if (mark === "cancelled") await undoCredits(change, ids);
  await applyCredits(change);
  const { rows } = await sql<MarkedInvoice>`
    select id, number, debtor, creditor, currency, open_amount, status,
      id = any(${changed.map(({ id }) => id)}::integer[]) as changed
    from setoff.invoices where id = any(${ids}::integer[]) order by id`.execute(tx);
  return rows;
}

async function findInvoice(tx: Database, name: string, { byId, creditor }: InvoiceMarking): Promise<Found> {
  const named = byId ? sql`id = ${name}::bigint` : sql`number = ${name} and status not in ('refused', 'replaced')`;
  const company = sql`coalesce((select company from setoff.aliases where alias = ${creditor}), ${creditor})`;
  const { rows } = await sql<Found>`
    select id, number, debtor, creditor, issue_date, status, is_credit_note from setoff.invoices
    where ${named} and ${creditor === null ? sql`true` : sql`creditor = ${company}`}
    limit ${RIVALS_NAMED_MAX}`.execute(tx);
  if (rows.length === 1) return rows[0];
  const what = `${byId ? "id" : "number"} ${name}${creditor === null ? "" : ` and creditor ${creditor}`}`;
  if (rows.length === 0) throw new SetoffError(`no invoice has ${what}`);
  const choices = rows.map(
    (row) => `\n  --id ${row.id}: ${row.debtor} owes ${row.creditor}, ${row.issue_date ?? "undated"}`,
  );
  throw new SetoffError(
    `several invoices have ${what}. Add --creditor, or name one by its id, such as:${choices.join("")}`,
  );
}

function markable(invoice: Found, { mark }: InvoiceMarking): Found {
  const { status, number, creditor } = invoice;
  const cancelsSpentCredit = mark === "cancelled" && status === "credited" && invoice.is_credit_note;
  if (status === "open" || status === "disputed" || status === "cancelled" || cancelsSpentCredit) return invoice;
  throw new SetoffError(`invoice ${number} of ${creditor} is ${status}, so it cannot be ${mark ?? "reopened"}`);
}
