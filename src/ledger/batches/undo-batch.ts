import type { Alias } from "../../domain/admission/aliases.js";
import type { Note } from "../../domain/admission/batch-summary.js";
import type { DocumentDecision } from "../../domain/admission/claim.js";
import type { BatchRecord } from "../../domain/batch.js";
import { touchedByNoticesOf } from "../admission/notices.js";
import { review } from "../admission/review.js";
import type { Change } from "../change-ledger.js";
import { forgetCompanies, loadFacts, setFacts } from "../companies/company-facts.js";
import { type Facts, factName } from "../companies/fact-names.js";
import { loadAliases } from "../companies/resolve.js";
import { setAliases } from "../companies/set-aliases.js";
import { likenessesOf, setDecisions } from "../documents/decide-documents.js";
import { rewindCursor } from "../feeds.js";
import { sql } from "../kysely.js";
import { listedIn } from "../lists/record-list.js";
import { applyWaitingPayments, detachPayments } from "../payments/match-payments.js";
import { type Batch, batchOf } from "./in-batch.js";
import { entriesOf } from "./read-batches.js";
import {
  cameWith,
  changedSince,
  type Obstacle,
  refuseUndo,
  repeatsOrRefuse,
  requireEnoughData,
  requireNothingSettled,
} from "./undo-obstacles.js";

export interface Undoing {
  /** Later batches that had only read the same input again, and went with it. */
  readonly repeats: readonly number[];
  readonly notes: readonly Note[];
}

/**
 * Takes back all that a batch brought or set, and has the rules work out what follows. Its rows stay, marked as undone.
 * Throws if something later rests on it.
 */
export async function undoBatch(change: Change, record: BatchRecord, note: string | null): Promise<Undoing> {
  await requireEnoughData(change.tx, record);
  const repeats = await repeatsOrRefuse(change.tx, record.id);
  for (const id of repeats.toReversed())
    await takeBack(batchOf(change, id), `with batch ${record.id}, which it repeated`);
  const batch = batchOf(change, record.id);
  await takeBack(batch, note);
  await applyWaitingPayments({ ...change, journal: batch.journal });
  await requireNothingSettled(batch);
  return { repeats, notes: batch.book.summary().notes };
}

async function takeBack(batch: Batch, note: string | null): Promise<void> {
  const { tx, id } = batch;
  const [facts, aliases] = [await entriesOf<Facts>(tx, id, "company"), await entriesOf<AliasValues>(tx, id, "alias")];
  const decisions = await entriesOf<{ decision: DocumentDecision | null }>(tx, id, "document");
  const cursors = await entriesOf<Record<string, string | null>>(tx, id, "feed");
  await sql`update batches set undone_at = clock_timestamp() where id = ${id}`.execute(tx);
  await batch.journal([
    { subject: "batch", subjectId: id, before: { status: "applied" }, after: { status: "undone" }, note },
  ]);
  await restoreFacts(batch, facts);
  await restoreDecisions(batch, decisions);
  await withdrawRows(batch);
  await restoreAliases(batch, aliases);
  for (const { id: feedId, before, after } of cursors)
    await rewindCursor(batch, Number(feedId), before ?? {}, after ?? {});
  await sql`update companies set name = null, named_in = null where named_in = ${id}`.execute(tx);
  const codes = [...facts.map((entry) => entry.id), ...aliases.flatMap(({ after }) => after?.company ?? [])];
  await forgetCompanies(
    tx,
    sql`select side.id from invoices, lateral (values (debtor_id), (creditor_id)) as side (id) where batch_id = ${id}
      union select id from companies where code = any (${codes}::text[])`,
  );
}

type Entries<Values> = Awaited<ReturnType<typeof entriesOf<Values>>>;
type AliasValues = { company: string; name: string };

async function withdrawRows(batch: Batch): Promise<void> {
  const { tx, id, version } = batch;
  await sql`update set_aside set undone = true where batch_id = ${id}`.execute(tx);
  await sql`
    update invoices invoice set mark = 'undone', mark_reason = null, version = ${version} where ${cameWith(id)}`.execute(
    tx,
  );
  const undone = sql`select id, likeness from invoices where version = ${version} and status = 'undone'`;
  const unpaid = await detachPayments(batch, sql`payment.batch_id = ${id}`, "undone");
  const waiting = sql`payment.matched_in = ${id} or payment.invoice_id in (select id from (${undone}) undone)`;
  await review(
    batch,
    sql`select likeness from (${undone}) undone union all select likeness from set_aside where batch_id = ${id}
      union all ${unpaid} union all ${await detachPayments(batch, waiting, "unmatched")}
      union all ${touchedByNoticesOf(id)} union all ${listedIn(id)}`,
  );
}

async function restoreFacts(batch: Batch, entries: Entries<Facts>): Promise<void> {
  const present = await loadFacts(
    batch.tx,
    entries.map(({ id }) => id),
  );
  const obstacles: Obstacle[] = [];
  for (const { id, after } of entries) {
    const changed = Object.entries(after ?? {}).find(([fact, value]) => (present.get(id)?.[fact] ?? null) !== value);
    if (changed)
      obstacles.push(await changedSince(batch.tx, batch.id, "company", id, `the ${factName(changed[0])} of ${id}`));
  }
  refuseUndo(batch.id, obstacles);
  await setFacts(batch, new Map(entries.map(({ id, before }) => [id, before ?? {}])));
}

async function restoreAliases(batch: Batch, entries: Entries<AliasValues>): Promise<void> {
  if (entries.length === 0) return;
  const present = await loadAliases(batch.tx);
  const aliases = new Map<string, Alias>(present.map((alias) => [alias.code, alias]));
  const obstacles: Obstacle[] = [];
  const block = async (code: string): Promise<number> =>
    obstacles.push(await changedSince(batch.tx, batch.id, "alias", code, `what ${code} stands for`));
  for (const { id, before, after } of entries) {
    if (aliases.get(id)?.company !== after?.company) await block(id);
    if (before) aliases.set(id, { code: id, nameKey: before.name, company: before.company });
    else aliases.delete(id);
  }
  for (const { before } of entries) if (before && aliases.has(before.company)) await block(before.company);
  refuseUndo(batch.id, obstacles);
  await setAliases(batch, present, [...aliases.values()]);
}

async function restoreDecisions(batch: Batch, entries: Entries<{ decision: DocumentDecision | null }>): Promise<void> {
  if (entries.length === 0) return;
  const ids = entries.map(({ id }) => Number(id));
  const obstacles: Obstacle[] = [];
  for (const { id } of entries) {
    const obstacle = await changedSince(batch.tx, batch.id, "document", id, `the decision on document ${id}`);
    if (obstacle.batch_id !== null) obstacles.push(obstacle);
  }
  refuseUndo(batch.id, obstacles);
  await setDecisions(
    batch,
    entries.map(({ id, before }) => ({ id: Number(id), decision: before?.decision ?? null })),
  );
  await sql`
    update set_aside set status = 'dismissed'
    where id = any (${ids}::integer[]) and decision = 'dismissed' and status is not null`.execute(batch.tx);
  await review(batch, likenessesOf(ids));
}
