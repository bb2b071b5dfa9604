import { sql } from "kysely";
import { Notices } from "../../domain/admission/notices.js";
import type { Notice } from "../../domain/document.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { jsonRows } from "../fragments.js";
import type { Database } from "../ledger.js";

const STAGED = sql`(
  select distinct given.* from staged,
    jsonb_to_record(notice) as given (transmission text, number text, "sendingId" text, says text)
  where notice is not null) given`;
const IS_KNOWN = sql`known.transmission = given.transmission and known.says = given.says
  and (known.number, known.sending_id) is not distinct from (given.number, given."sendingId")`;

export async function storeStagedNotices(batch: Batch): Promise<void> {
  await relyOn(batch, sql`select known.batch_id from ${STAGED} join live_notices known on ${IS_KNOWN}`);
  await sql`
    insert into notices select given.*, ${batch.id}::integer from ${STAGED}
    where not exists (select from live_notices known where ${IS_KNOWN})`.execute(batch.tx);
}

export async function loadNotices(tx: Database, claims: readonly { transmission?: string }[]): Promise<Notices> {
  const transmissions = [...new Set(claims.flatMap(({ transmission }) => transmission ?? []))];
  if (transmissions.length === 0) return new Notices();
  const query = sql<Notice>`
    select transmission, number, sending_id as "sendingId", says from live_notices
    where transmission = any (array(select json_array_elements_text(${JSON.stringify(transmissions)}::text::json)))`;
  return new Notices(await jsonRows(tx, query));
}

/** The likenesses of the stored claims on which a batch's notices may bear. A receipt alone changes nothing. */
export function touchedByNoticesOf(batchId: number): ReturnType<typeof sql> {
  const transmissions = sql`array(
    select transmission from notices ours where batch_id = ${batchId}
      and exists (select from notices other where other.transmission = ours.transmission and other.says <> 'accepted'))`;
  return sql`
    select likeness from invoices where transmission = any (${transmissions})
    union all select likeness from set_aside where is_claim and transmission = any (${transmissions})`;
}
