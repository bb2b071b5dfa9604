import { sql } from "kysely";
import { NOTES_MAX, type Note, type Outcome, zeroCounts } from "../../domain/admission/batch-summary.js";
import type { Batch, Tally } from "../batches.js";
import { digestOf } from "../fragments.js";
import { DOCUMENT_COLUMNS } from "./stage-documents.js";

// Where it was found counts only when what it says cannot tell it from another.
const FINGERPRINT = digestOf(`
  staged.outcome, staged.invoice_id, staged.number, staged.issue_date, staged.currency, staged.amount,
  coalesce(staged.seller, staged.seller_name), coalesce(staged.buyer, staged.buyer_name), staged.transmission,
  staged.refuses_transmission,
  case when staged.outcome = 'rejected' or staged.number is null then row(staged.source, staged.place, staged.reason) end`);

const IS_NOTED = sql`staged.outcome in ('conflict', 'held', 'no-debt', 'rejected')`;

/** Keeps every decided row that is no invoice, unless an earlier batch has, and tallies the batch. */
export async function setAsideAndTally(batch: Batch, hasTransmissions: boolean): Promise<Tally> {
  let counts = await countOutcomes(batch);
  if (counts.conflict > 0) await explainConflicts(batch);
  const noted = counts.conflict + counts.held + counts["no-debt"] + counts.rejected;
  if (noted > 0 || hasTransmissions) await setAside(batch);
  if (noted > 0) await recordSightings(batch);
  if (counts.conflict + counts.held > 0) {
    await recogniseDecided(batch);
    counts = await countOutcomes(batch);
  }
  return { counts, ...(await readNotes(batch)) };
}

async function countOutcomes({ tx }: Batch): Promise<Record<Outcome, number>> {
  const { rows } = await sql<{ outcome: Outcome | null; count: number }>`
    select outcome, count(*)::integer from staged where position >= 0 group by outcome`.execute(tx);
  const counts = zeroCounts();
  for (const { outcome, count } of rows) counts[outcome ?? "added"] += count;
  return counts;
}

async function explainConflicts({ tx }: Batch): Promise<void> {
  await sql`
    update staged set reason = format('the seller already has this number, for %s %s to %s (%s)',
      invoice.amount, invoice.currency, case when is_credit_note then creditor else debtor end,
      concat_ws(', ', invoice.source, invoice.place))
    from setoff.invoices invoice where outcome = 'conflict' and invoice.id = staged.invoice_id`.execute(tx);
}

async function setAside({ tx, id }: Batch): Promise<void> {
  const columns = sql.raw(DOCUMENT_COLUMNS.join(", "));
  await sql`
    insert into set_aside (fingerprint, batch_id, outcome, status, reason, invoice_id, awaits_alias, ${columns})
    select fingerprint, ${id}, outcome, case when outcome not in ('no-debt', 'rejected') then 'pending' end,
      coalesce(reason, ''), invoice_id, awaits_alias, ${columns}
    from (
      select ${FINGERPRINT} as fingerprint, * from staged
      where ${IS_NOTED} or (outcome = 'duplicate' and transmission is not null and not exists (
        select from invoices where id = staged.invoice_id and transmission = staged.transmission))
    ) document
    where not exists (select from set_aside known where known.fingerprint = document.fingerprint)
    order by position
    on conflict do nothing`.execute(tx);
}

async function recordSightings({ tx, id }: Batch): Promise<void> {
  await sql`
    insert into sightings select set_aside.id, ${id}, staged.source, staged.place
    from staged join set_aside on set_aside.fingerprint = ${FINGERPRINT} where ${IS_NOTED}
    on conflict do nothing`.execute(tx);
}

/** What somebody has already released or dismissed needs no attention when it is read again. */
async function recogniseDecided({ tx }: Batch): Promise<void> {
  await sql`
    update staged set outcome = 'duplicate' from set_aside
    where staged.outcome in ('conflict', 'held') and set_aside.fingerprint = ${FINGERPRINT}
      and set_aside.status <> 'pending'`.execute(tx);
}

async function readNotes({ tx }: Batch): Promise<Omit<Tally, "counts">> {
  const { rows } = await sql<Note & { total: number }>`
    select (select id from set_aside where fingerprint = ${FINGERPRINT}) as id,
      case when ${IS_NOTED} then outcome else 'warning' end as outcome, source, place, number,
      coalesce(case when ${IS_NOTED} then reason else warning end, '') as reason, total
    from (
      select *, count(*) over ()::integer as total from staged
      where ${IS_NOTED} or (warning is not null and coalesce(outcome, 'added') = 'added')
      order by coalesce(outcome, 'added') in ('added', 'no-debt'), position
      limit ${NOTES_MAX}
    ) staged`.execute(tx);
  return { notes: rows.map(({ total: _, ...note }) => note), noteCount: rows[0]?.total ?? 0 };
}
