import type { CompanyResolver } from "../../domain/admission/aliases.js";
import type { Claim } from "../../domain/admission/claim.js";
import { Notices } from "../../domain/admission/notices.js";
import type { InvoiceResponse, Notice } from "../../domain/document.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const STAGED = sql`(
  select distinct given.* from staged,
    jsonb_to_record(notice) as given (transmission text, number text, "sendingId" text, says text)
  where notice ->> 'transmission' is not null) given`;
const IS_KNOWN = sql`known.transmission = given.transmission and known.says = given.says
  and (known.number, known.sending_id) is not distinct from (given.number, given."sendingId")`;
// A response is staged in the same column as a notice.
const STAGED_RESPONSES = sql`(
  select distinct given.* from staged, jsonb_to_record(notice) as given (number text, "issueDate" date, "isCredit" boolean,
    "sellerIds" jsonb, "buyerIds" jsonb, sender text, says text, "saidAt" text)
  where notice -> 'sellerIds' is not null) given`;
const IS_KNOWN_RESPONSE = sql`known.number = given.number
  and (known.issue_date, known.is_credit, known.seller_ids, known.buyer_ids, known.sender, known.says, known.said_at)
    is not distinct from ("issueDate", "isCredit", "sellerIds", "buyerIds", given.sender, given.says, "saidAt")`;

export async function storeStagedNotices(batch: Batch): Promise<void> {
  const { rows } = await sql`select from staged where notice is not null limit 1`.execute(batch.tx);
  if (rows.length === 0) return;
  for (const [table, staged, isKnown] of [
    ["notices", STAGED, IS_KNOWN],
    ["responses", STAGED_RESPONSES, IS_KNOWN_RESPONSE],
  ] as const) {
    const live = sql.raw(`live_${table}`);
    await relyOn(batch, sql`select known.batch_id from ${staged} join ${live} known on ${isKnown}`);
    await sql`
      insert into ${sql.raw(table)} select given.*, ${batch.id}::integer from ${staged}
      where not exists (select from ${live} known where ${isKnown})`.execute(batch.tx);
  }
}

export async function loadNotices(tx: Database, claims: readonly Claim[], resolve: CompanyResolver): Promise<Notices> {
  const transmissions = claims.flatMap(({ transmission }) => transmission ?? []);
  const notices = sql<Notice>`
    select transmission, number, sending_id as "sendingId", says from live_notices where transmission = any (${texts(transmissions)})`;
  const responses = sql<InvoiceResponse>`
    select number, issue_date as "issueDate", is_credit as "isCredit", seller_ids as "sellerIds", buyer_ids as "buyerIds",
      sender, says, said_at as "saidAt"
    from live_responses where number = any (${texts(claims.map(({ number }) => number))})`;
  const resolved = (ids: readonly string[]): string[] => ids.map((id) => resolve({ id, name: null }) ?? id);
  return new Notices(
    transmissions.length === 0 ? [] : await jsonRows(tx, notices),
    (await jsonRows(tx, responses)).map((response) => ({
      ...response,
      sellerIds: resolved(response.sellerIds),
      buyerIds: resolved(response.buyerIds),
    })),
  );
}

function texts(values: readonly string[]): ReturnType<typeof sql> {
  return sql`array(select json_array_elements_text(${JSON.stringify([...new Set(values)])}::text::json))`;
}

/** The likenesses of the stored claims on which a batch's notices may bear. A receipt alone changes nothing. */
export function touchedByNoticesOf(batchId: number): ReturnType<typeof sql> {
  const transmissions = sql`array(
    select transmission from notices ours where batch_id = ${batchId}
      and exists (select from notices other where other.transmission = ours.transmission and other.says <> 'accepted'))`;
  return sql`
    select likeness from invoices where transmission = any (${transmissions})
    union all select likeness from set_aside where is_claim and transmission = any (${transmissions})
    union all ${citedByResponses(sql`batch_id = ${batchId}`)}`;
}

/** As `touchedByNoticesOf`, for the responses that name a company by one of these ids. */
export function touchedByResponsesNaming(ids: readonly string[]): ReturnType<typeof sql> {
  return citedByResponses(sql`jsonb_exists_any(seller_ids || buyer_ids, ${texts(ids)})`);
}

function citedByResponses(condition: ReturnType<typeof sql>): ReturnType<typeof sql> {
  const numbers = sql`array(select number from responses where ${condition})`;
  // The `exists` is worked out once, and saves the search in nearly every batch.
  return sql`
    select likeness from invoices where exists (select from responses where ${condition}) and number = any (${numbers})
    union all select likeness from set_aside where is_claim and number = any (${numbers})`;
}
