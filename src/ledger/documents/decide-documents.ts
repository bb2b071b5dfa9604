import { sql } from "kysely";
import { asDebt, isDebt, missingFromDebt } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import type { Batch, Tally } from "../batches.js";
import type { Change } from "../change-ledger.js";
import { loadAliasResolver } from "../companies/load-aliases.js";
import { admitDocuments } from "../ingest/admit-documents.js";
import { replaceInvoices } from "../invoices/replace-invoices.js";
import type { Database } from "../ledger.js";
import { heldDocumentOf, type StoredDocument } from "./stored-document.js";

type Decision = "released" | "dismissed";

interface SetAside extends StoredDocument {
  readonly id: number;
  readonly outcome: string;
  readonly status: string | null;
  readonly invoice_id: number | null;
}

/** Takes pending documents at their word, all or none. A conflicting one replaces its rival, once that is cancelled. */
export async function releaseDocuments(batch: Batch, ids: readonly number[]): Promise<Tally> {
  const pending = await decide(batch.tx, ids, "released");
  const resolveAliases = await loadAliasResolver(batch.tx);
  const documents = pending.map((row) => {
    const document = resolveAliases(asDebt(heldDocumentOf(row)));
    const missing = missingFromDebt(document);
    if (missing === null) return document;
    const remedy = missing.endsWith("no id") ? "import an alias for its name" : "dismiss it and ingest a corrected one";
    throw new SetoffError(`document ${row.id} cannot be released because ${missing}: ${remedy}`);
  });
  await replaceRivals(batch, pending);
  return admitDocuments(batch, [documents], { vouchedFor: true });
}

/** Returns the ids that were pending until now. */
export async function dismissDocuments(tx: Database, ids: readonly number[]): Promise<number[]> {
  return (await decide(tx, ids, "dismissed")).map(({ id }) => id);
}

/** The held documents that the aliases now known make whole, which are marked as released. */
export async function takeDocumentsAwaitingAliases(tx: Database): Promise<Document[]> {
  const resolveAliases = await loadAliasResolver(tx);
  const { rows } = await sql<SetAside>`
    select * from set_aside where status = 'pending' and awaits_alias order by id`.execute(tx);
  const whole = rows
    .map((row) => ({ id: row.id, document: resolveAliases({ ...heldDocumentOf(row), awaitsAlias: true }) }))
    .filter(({ document }) => isDebt(document));
  await record(tx, whole, "released");
  return whole.map(({ document }) => document);
}

/** Deciding the same way twice is no error. A dismissal can be taken back by a release. */
async function decide(tx: Database, ids: readonly number[], decision: Decision): Promise<SetAside[]> {
  const { rows } = await sql<SetAside>`
    select * from set_aside where id = any(${ids}::bigint[]) and outcome <> 'duplicate' order by id`.execute(tx);
  const byId = new Map(rows.map((row) => [row.id, row]));
  for (const id of ids) {
    const row = byId.get(id);
    if (!row) throw new SetoffError(`there is no document ${id}: see setoff documents list`);
    if (row.status === null) throw new SetoffError(`document ${id} is ${row.outcome}, not held or in conflict`);
    if (!["pending", "dismissed", decision].includes(row.status)) {
      throw new SetoffError(`document ${id} is already ${row.status}`);
    }
  }
  const undecided = rows.filter(({ status }) => status !== decision);
  await record(tx, undecided, decision);
  return undecided;
}

async function record(tx: Database, rows: readonly { id: number }[], decision: Decision): Promise<void> {
  await sql`
    update set_aside set status = ${decision}, decided_at = now()
    where id = any(${rows.map(({ id }) => id)}::integer[])`.execute(tx);
}

async function replaceRivals(change: Change, released: readonly SetAside[]): Promise<void> {
  const rivalIds = released.flatMap((row) => row.invoice_id ?? []);
  const { rows } = await sql<{ id: number; status: string; used: boolean }>`
    select id, status, paid + settled > 0 as used from invoices invoice
    where id = any(${rivalIds}::integer[]) and status not in ('refused', 'replaced')`.execute(change.tx);
  const obstacle = rows.find(({ status, used }) => used || status !== "cancelled");
  if (obstacle) {
    const remedy = obstacle.used
      ? "which is already paid or settled, at least in part. Ingest the difference as an invoice or credit of its own"
      : `which it can replace after: setoff invoices cancel --id ${obstacle.id}`;
    const document = released.find((row) => row.invoice_id === obstacle.id);
    throw new SetoffError(`document ${document?.id} conflicts with invoice ${obstacle.id}, ${remedy}`);
  }
  const ids = rows.map(({ id }) => id);
  await replaceInvoices(change, ids, "a conflicting document was released in its place");
}
