// A server's record of its jobs, and of changes that came with an idempotency key.

import { type ErrorRecord, SetoffError } from "../../domain/errors.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { type RawBuilder, sql } from "../kysely.js";
import { keysOf, readListPage } from "../listings/pager.js";
import type { Database } from "../store/database.js";

/** How a request ended. With neither a result nor an error, it was cut off by a crash or holds a secret. */
export interface RequestEnding {
  readonly result?: unknown;
  readonly error?: ErrorRecord;
  readonly notices?: readonly string[];
  /** How many files it made. */
  readonly files?: number;
}

export interface NewRequest {
  readonly id: string;
  readonly operation: string;
  readonly is_job: boolean;
  readonly owner: string;
  readonly actor: string;
  readonly idempotency_key: string | null;
  readonly fingerprint: string;
}

export interface RequestRecord extends NewRequest {
  /** It has changed the ledger. */
  readonly stored: boolean;
  readonly ending: RequestEnding | null;
  readonly created_at: Date;
  readonly finished_at: Date | null;
}

export const REQUEST_DAYS_KEPT = 30;

const REQUESTS = sql`setoff_access.requests`;

async function first(db: Database, query: RawBuilder<unknown>): Promise<RequestRecord | null> {
  return ((await query.execute(db)).rows[0] as RequestRecord | undefined) ?? null;
}

/** Returns the new record, or the earlier one that has its key. */
export async function beginRequest(db: Database, request: NewRequest): Promise<RequestRecord> {
  const { id, operation, is_job, owner, actor, idempotency_key, fingerprint } = request;
  const insert = sql`
    insert into ${REQUESTS} (id, operation, is_job, owner, actor, idempotency_key, fingerprint)
    values (${id}, ${operation}, ${is_job}, ${owner}, ${actor}, ${idempotency_key}, ${fingerprint})
    on conflict (actor, idempotency_key) do update set actor = excluded.actor returning *`;
  return (await first(db, insert)) as RequestRecord;
}

/**
 * Call it in the transaction that changes the ledger. It fails if the request has been given up for dead, so a request
 * that was said to have stored nothing never does.
 */
export async function markStored(tx: Database, id: string): Promise<void> {
  if (await first(tx, sql`update ${REQUESTS} set stored = true where id = ${id} and ending is null returning id`))
    return;
  throw new SetoffError("the request was given up before it could store anything", { code: "interrupted" });
}

/** Only the first ending counts. A failure that stored nothing frees its key for another try. */
export async function endRequest(db: Database, id: string, ending: RequestEnding): Promise<RequestRecord | null> {
  await sql`
    update ${REQUESTS} set ending = ${JSON.stringify(ending)}::text::json, finished_at = clock_timestamp(),
      idempotency_key = case when stored or ${"result" in ending}::boolean then idempotency_key end
    where id = ${id} and ending is null`.execute(db);
  return readRequest(db, id);
}

export function readRequest(db: Database, id: string): Promise<RequestRecord | null> {
  return first(db, sql`select * from ${REQUESTS} where id = ${id}`);
}

/** The newest first. With an owner, only that one's. */
export function listJobRequests(
  db: Database,
  owner: string | null,
  page: PageRequest,
): Promise<ListPage<RequestRecord>> {
  const keys = keysOf(REQUESTS, owner === null ? sql`is_job` : sql`is_job and owner = ${owner}`, "serial");
  return readListPage(db, { rows: sql`select * from ${REQUESTS}`, key: "serial", keys, newestFirst: true }, page);
}

export async function forgetOldRequests(db: Database): Promise<void> {
  await sql`delete from ${REQUESTS} where created_at < now() - ${REQUEST_DAYS_KEPT} * interval '1 day'`.execute(db);
}
