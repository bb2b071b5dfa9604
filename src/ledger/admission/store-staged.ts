import { NOTES_MAX, type Note, type Outcome } from "../../domain/admission/batch-summary.js";
import { noteRereads } from "../attention/note-rereads.js";
import type { Batch } from "../batches/in-batch.js";
import { addCompanies, nameCompanies } from "../companies/add-companies.js";
import { lastCompanyIdOf, warnOfLookAlikes } from "../companies/look-alikes.js";
import { digestOf } from "../fragments.js";
import { sql } from "../kysely.js";
import { BUYER, IS_ADDED, insertInvoices, SELLER } from "./insert-invoices.js";
import { DOCUMENT_COLUMNS } from "./stored-document.js";

// Of a document that is no claim. Where it was found counts only when what it says cannot tell it from another.
const FINGERPRINT = digestOf(`
  staged.outcome, null::integer, staged.number, staged.issue_date, staged.currency, staged.amount,
  coalesce(staged.seller, staged.seller_name), coalesce(staged.buyer, staged.buyer_name), staged.transmission,
  case when staged.notice ->> 'says' <> 'accepted' then staged.notice ->> 'transmission' end,
  case when staged.outcome = 'rejected' or staged.number is null then row(staged.source, staged.place, staged.reason) end`);
const IS_NOTED = sql`staged.outcome in ('conflict', 'held', 'no-debt', 'rejected')`;

/** Writes the sorted rows to where they belong, and counts them in the batch's book. */
export async function storeStaged(batch: Batch): Promise<void> {
  const { rows: kinds } = await sql<{ isNoted: boolean; isKept: boolean; hasNames: boolean; added: number }>`
    select bool_or(${IS_NOTED}) as "isNoted", bool_or(is_new_document) as "isKept",
      bool_or(coalesce(seller_name, buyer_name) is not null) as "hasNames",
      count(*) filter (where ${IS_ADDED})::integer as added
    from staged`.execute(batch.tx);
  const [{ isNoted, isKept, hasNames, added }] = kinds;
  if (isKept) await keepClaims(batch);
  if (isNoted) await keepOthers(batch);
  await noteRereads(batch);
  const lastCompanyId = await lastCompanyIdOf(batch.tx);
  const newCodes = await addCompanies(
    batch.tx,
    sql`select ${SELLER} as code from staged where ${IS_ADDED} union select ${BUYER} from staged where ${IS_ADDED}`,
  );
  if (hasNames) {
    await nameCompanies(
      batch.tx,
      sql`select party.*, position, ${batch.id}::integer as batch_id
        from staged, lateral (values (${SELLER}, seller_name), (${BUYER}, buyer_name)) as party (code, name)
        where ${IS_ADDED} or outcome = 'duplicate'`,
    );
  }
  if (lastCompanyId > 0 && newCodes.length > 0) await warnOfLookAlikes(batch, lastCompanyId);
  await insertInvoices(batch, added);
  await count(batch);
}

async function keepClaims({ tx, id }: Batch): Promise<void> {
  const columns = sql.raw(`outcome, key_hash, likeness, ${DOCUMENT_COLUMNS}`);
  await sql`
    insert into set_aside (id, batch_id, is_claim, status, reason, ${columns}) overriding system value
    select document_id, ${id}, true, case when outcome in ('held', 'conflict') then 'pending' end, coalesce(reason, ''),
      ${columns}
    from staged where is_new_document`.execute(tx);
}

/** Keeps what is no claim once, however often it is read, and every place where a noted document was found. */
async function keepOthers({ tx, id }: Batch): Promise<void> {
  const columns = sql.raw(`outcome, ${DOCUMENT_COLUMNS}`);
  await sql`
    insert into set_aside (fingerprint, batch_id, status, reason, ${columns})
    select fingerprint, ${id}, case when outcome = 'held' then 'pending' end, coalesce(reason, ''), ${columns}
    from (select ${FINGERPRINT} as fingerprint, * from staged where likeness is null) document
    where not exists (select from set_aside known where known.fingerprint = document.fingerprint and not undone)
    order by position
    on conflict do nothing`.execute(tx);
  await sql`
    update staged set document_id = known.id,
      outcome = case when known.status = 'dismissed' then 'duplicate' else staged.outcome end
    from set_aside known where staged.likeness is null and known.fingerprint = ${FINGERPRINT} and not undone`.execute(
    tx,
  );
  await sql`
    insert into sightings select document_id, ${id}, source, place from staged where ${IS_NOTED} and document_id is not null
    on conflict do nothing`.execute(tx);
}

async function count({ tx, book }: Batch): Promise<void> {
  const counted = await sql<{ outcome: Outcome; count: number }>`
    select coalesce(outcome, 'added') as outcome, count(*)::integer from staged group by 1`.execute(tx);
  for (const { outcome, count } of counted.rows) book.count(outcome, count);
  const { rows } = await sql<Note & { total: number }>`
    select case when ${IS_NOTED} then document_id end as id, case when ${IS_NOTED} then outcome else 'warning' end as outcome,
      source, place, number, coalesce(case when ${IS_NOTED} then reason else warning end, '') as reason,
      count(*) over ()::integer as total
    from staged where ${IS_NOTED} or (warning is not null and ${IS_ADDED})
    order by coalesce(staged.outcome, 'added') in ('added', 'no-debt'), position
    limit ${NOTES_MAX}`.execute(tx);
  book.addNotes(
    rows.map(({ total: _, ...note }) => note),
    (rows[0]?.total ?? 0) - rows.length,
  );
}
