import { formatAmount } from "../../domain/money.js";
import type { Change } from "../change-ledger.js";
import { givenRows, integers } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import type { DocumentRow, DocumentState, InvoiceState, StoredInvoice } from "./family.js";
import type { Plan } from "./plan.js";

const INVOICE_COLUMNS: Record<keyof InvoiceState, string> = {
  mark: "text",
  mark_reason: "text",
  paid: "bigint",
  paid_by_list: "bigint",
  credited: "bigint",
  settled: "bigint",
  carried: "bigint",
  contested: "boolean",
  successor_id: "integer",
  document_id: "integer",
  seller_figure: "bigint",
  buyer_figure: "bigint",
};
const DOCUMENT_COLUMNS: Record<keyof DocumentState, string> = {
  outcome: "text",
  status: "text",
  reason: "text",
  invoice_id: "integer",
  key_hash: "integer",
  likeness: "integer",
};

const IN_LIST =
  "it takes nothing off: the invoice is known only from an open-items list that is later than this payment";

export type Changed<Row, State> = readonly (readonly [before: Row, after: State])[];

function changedAmong<State, Row extends State>(
  states: Iterable<[Row, State]>,
  columns: Record<keyof State, string>,
): Changed<Row, State> {
  const names = Object.keys(columns) as (keyof State)[];
  return [...states].filter(([row, state]) => names.some((name) => row[name] !== state[name]));
}

async function update<State>(
  tx: Database,
  table: string,
  columns: Record<keyof State, string>,
  changed: Changed<{ id: number }, State>,
  more: ReturnType<typeof sql>,
): Promise<void> {
  if (changed.length === 0) return;
  const names = Object.keys(columns) as (keyof State & string)[];
  const rows = changed.map(([{ id }, state]) => ({
    id,
    ...Object.fromEntries(names.map((name) => [name, state[name]])),
  }));
  await sql`
    update ${sql.id(table)} target set ${sql.raw(names.map((name) => `${name} = given.${name}`).join())}, ${more}
    from ${givenRows(rows, `id integer, ${names.map((name) => `${name} ${columns[name]}`)}`)}
    where target.id = given.id`.execute(tx);
}

/** Writes what differs, and returns the invoices that did. */
export async function writePlan({ tx, version }: Change, plan: Plan): Promise<Changed<StoredInvoice, InvoiceState>> {
  const changed = changedAmong(plan.invoices, INVOICE_COLUMNS);
  // A number must be given up before another row takes it.
  for (const givesUp of [true, false]) {
    const rows = changed.filter(([, { mark }]) => (mark === "refused" || mark === "replaced") === givesUp);
    await update(tx, "invoices", INVOICE_COLUMNS, rows, sql`version = ${version}`);
  }
  await writeApplications(tx, plan);
  await writePayments(tx, plan);
  await writeListings(tx, plan);
  return changed;
}

export async function writeDocuments(
  tx: Database,
  states: Iterable<[DocumentRow, DocumentState]>,
): Promise<Changed<DocumentRow, DocumentState>> {
  const changed = changedAmong(states, DOCUMENT_COLUMNS);
  const decidedAt = sql`decided_at = case when given.status <> 'pending' then coalesce(target.decided_at, now()) end`;
  await update(tx, "set_aside", DOCUMENT_COLUMNS, changed, decidedAt);
  return changed;
}

async function writeApplications(tx: Database, { invoices, applications }: Plan): Promise<void> {
  const credited = [...invoices.keys()].filter((row) => row.credited > 0).map(({ id }) => id);
  if (credited.length > 0)
    await sql`delete from credit_applications where credit_id = any (${integers(credited)})`.execute(tx);
  if (applications.length === 0) return;
  await sql`
    insert into credit_applications
    select * from ${givenRows(applications, "credit_id integer, invoice_id integer, amount bigint")}`.execute(tx);
}

async function writePayments(tx: Database, { paid }: Plan): Promise<void> {
  const states = paid.flatMap(({ history, balance }) => [
    ...history.payments.map((payment, index) => {
      if (balance.beforeAmount.includes(payment)) return { payment, status: "applied", applied: 0, reason: IN_LIST };
      const excess = BigInt(payment.exact) - BigInt(balance.applied[index]);
      const reason = excess > 0n ? `overpaid by ${formatAmount(excess, payment.currency)} ${payment.currency}` : null;
      return { payment, status: reason ? "overpaid" : "applied", applied: balance.applied[index], reason };
    }),
    ...Array.from(history.repeats, ([payment, first]) => {
      const reason =
        payment.exact === first.exact ? null : "this payment_id has already paid this invoice another amount";
      return { payment, status: reason ? "conflict" : "duplicate", applied: 0, reason };
    }),
  ]);
  const rows = states
    .filter(({ payment, status, applied }) => payment.status !== status || payment.applied !== applied)
    .map(({ payment: { id }, ...state }) => ({ id, ...state }));
  if (rows.length === 0) return;
  await sql`
    update payments set status = given.status, reason = given.reason, applied = major_units(given.applied, currency),
      amount = round(amount, scale(major_units(1, currency)))
    from ${givenRows(rows, "id integer, status text, applied bigint, reason text")}
    where payments.id = given.id`.execute(tx);
}

async function writeListings(tx: Database, { listings }: Plan): Promise<void> {
  if (listings.length === 0) return;
  const rows = listings.map(({ listing, row, settled }) => ({
    ...{ list_id: listing.listId, document_id: listing.documentId, invoice_id: row.id, settled },
    open: row.mark === "replaced" ? null : openOf(row, row),
  }));
  await sql`
    update listings set invoice_id = given.invoice_id, settled_then = given.settled, open_before = given.open
    from ${givenRows(rows, "list_id integer, document_id integer, invoice_id integer, settled bigint, open bigint")}
    where (listings.list_id, listings.document_id) = (given.list_id, given.document_id)`.execute(tx);
}

/** The open amount that the row has in that state. */
export function openOf({ amount }: StoredInvoice, { mark, paid, credited, settled }: InvoiceState): number {
  return mark === null || mark === "disputed" ? Math.abs(amount ?? 0) - paid - credited - settled : 0;
}
