import { NOTES_MAX, type Note, type Outcome } from "../../domain/admission/batch-summary.js";
import type { PaymentRow } from "../../domain/admission/import-rows.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { copyRows } from "../copy-rows.js";
import { digestOf } from "../fragments.js";
import { sql } from "../kysely.js";
import { runScript } from "../store/database.js";
import { applyPayments } from "./match-payments.js";

const CONTENT = "number, creditor, debtor, issue_date, currency, amount, paid_on, reference";

/**
 * A payment is known by its own id where it has one. Otherwise it is known by its invoice, date and amount, and by how
 * many such rows came before it in the file: two equal instalments both count, and the same file again adds nothing.
 */
export async function storePayments(batch: Batch, payments: readonly PaymentRow[]): Promise<void> {
  const { tx, id } = batch;
  await stagePayments(batch, payments);
  await relyOn(
    batch,
    sql`select batch_id from staged_payments join payments using (fingerprint) where status <> 'undone'`,
  );
  await sql`
    insert into payments (fingerprint, identity, batch_id, status, source, place, ${sql.raw(CONTENT)})
    select fingerprint, identity, ${id}, 'unmatched', source, place, ${sql.raw(CONTENT)} from staged_payments
    where not exists (select from payments where fingerprint = staged_payments.fingerprint and status <> 'undone')
      and not repeated
    order by position`.execute(tx);
  const matched = await applyPayments(batch, sql`fingerprint in (select fingerprint from staged_payments)`);
  await countPayments(batch, matched);
}

async function stagePayments({ tx }: Batch, payments: readonly PaymentRow[]): Promise<void> {
  const rows = payments.map((row, position) => [
    ...[position, row.source, row.place, row.number, row.creditor, row.debtor],
    ...[row.issueDate, row.currency, row.amount, row.paidOn, row.reference],
  ]);
  await runScript(
    tx,
    `create temporary table read_payments on commit drop as
     select 0 as position, source, place, ${CONTENT} from payments with no data`,
  );
  await copyRows(tx, "read_payments", ["position", "source", "place", CONTENT], rows);
  await sql`
    create temporary table staged_payments on commit drop as
    select *, reference is not null and occurrence > 1 as repeated,
      ${digestOf(`${CONTENT.replace("amount", "trim_scale(amount)")}, case when reference is null then occurrence end`)}
        as fingerprint,
      ${digestOf("reference, case when reference is null then row(paid_on, trim_scale(amount), occurrence) end")} as identity
    from (
      select *, row_number() over (partition by ${sql.raw(CONTENT)} order by position) as occurrence from read_payments
    ) numbered`.execute(tx);
  await sql`analyze staged_payments (fingerprint, repeated)`.execute(tx);
}

async function countPayments({ tx, book }: Batch, matched: number[]): Promise<void> {
  const outcomes = sql`(
    select position, staged.source, staged.place, staged.number, payment.reason, case
        when repeated then 'duplicate'
        when status = 'unmatched' then 'held'
        when status = 'conflict' then 'conflict'
        when status = 'duplicate' or fresh.id is null then 'duplicate'
        else 'added'
      end as outcome
    from staged_payments staged join payments payment using (fingerprint)
    left join unnest(${matched}::integer[]) as fresh (id) on fresh.id = payment.id
    where status <> 'undone'
  ) outcomes`;
  const counted = await sql<{ outcome: Outcome; count: number; noted: number }>`
    select outcome, count(*)::integer, count(reason) filter (where outcome <> 'duplicate')::integer as noted
    from ${outcomes} group by outcome`.execute(tx);
  const { rows: notes } = await sql<Note>`
    select null as id, replace(outcome, 'added', 'warning') as outcome, source, place, number, reason from ${outcomes}
    where reason is not null and outcome <> 'duplicate' order by outcome = 'added', position limit ${NOTES_MAX}`.execute(
    tx,
  );
  for (const { outcome, count } of counted.rows) book.count(outcome, count);
  book.addNotes(notes, counted.rows.reduce((sum, { noted }) => sum + noted, 0) - notes.length);
}
