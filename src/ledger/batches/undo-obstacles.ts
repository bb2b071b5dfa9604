import type { BatchRecord } from "../../domain/batch.js";
import { SetoffError } from "../../domain/errors.js";
import { integers } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import type { Batch } from "./in-batch.js";

/** Something later that rests on a batch. */
export interface Obstacle {
  readonly batch_id?: number | null;
  readonly proposal_id?: number;
  readonly reason: string;
}

const OBSTACLES_MAX = 20;

/** Whether the row called `invoice` came with the batch. An earlier release credited a document's row to a later one. */
export function cameWith(batchId: number): RawBuilder<boolean> {
  return sql`invoice.id in (
    select id from invoices where batch_id = ${batchId} and document_id is null
    union all select own.id from set_aside join invoices own on document_id = set_aside.id where set_aside.batch_id = ${batchId})`;
}

export function refuseUndo(batchId: number, obstacles: readonly Obstacle[]): void {
  if (obstacles.length === 0) return;
  const shown = obstacles.slice(0, OBSTACLES_MAX);
  const lines = [
    `batch ${batchId} cannot be undone, and nothing was changed.`,
    ...shown.map(({ reason }) => `  ${reason}`),
  ];
  throw new SetoffError(lines.join("\n"), { code: "undo_blocked", facts: { batch_id: batchId, obstacles: shown } });
}

/** A batch from before the journal can be undone only if its own rows say all that it did. */
export async function requireEnoughData(tx: Database, { id, kind, actor }: BatchRecord): Promise<void> {
  if (actor !== null) return;
  const refuse = (why: string): never => {
    throw new SetoffError(`batch ${id} is older than the journal and cannot be undone: ${why}`, {
      code: "undo_lacks_data",
      facts: { batch_id: id },
    });
  };
  if (kind !== "documents" && kind !== "payments") refuse("what it replaced was not recorded");
  const { rows } = await sql<{ repeated_in: number | null; replaced: boolean }>`
    select (
      select min(later.id) from batches later where later.id > ${id} and later.kind = ${kind} and later.actor is null
        and later.undone_at is null and later.duplicates > 0 and not (${isRepeatOf(id)})) as repeated_in,
      exists (
        select from invoices invoice join set_aside on set_aside.id = document_id
        where invoice.batch_id = ${id} and set_aside.decision = 'dismissed') as replaced`.execute(tx);
  const [{ repeated_in, replaced }] = rows;
  if (repeated_in !== null) refuse(`batch ${repeated_in} had duplicates, and it was not recorded of which batch`);
  if (replaced) refuse("some of its invoices were replaced, and it was not recorded by which");
}

/** Whether the row called `later` only read the same input again. Such a batch is undone along with the first. */
function isRepeatOf(batchId: number): RawBuilder<boolean> {
  return sql`later.added = 0 and not exists (select from set_aside where batch_id = later.id and is_claim)
    and not exists (select from payments where batch_id = later.id and status <> 'duplicate')
    and (later.kind, later.label) = (select kind, label from batches where id = ${batchId})
    and not exists (
      select from lists where batch_id = later.id and as_of <> all (select as_of from lists where batch_id = ${batchId}))`;
}

/** The batches that only repeat this one. Throws if any other later batch rests on it. */
export async function repeatsOrRefuse(tx: Database, id: number): Promise<number[]> {
  const { rows: reliant } = await sql<{ id: number; label: string; is_repeat: boolean }>`
    select later.id, later.label, ${isRepeatOf(id)} as is_repeat from reliances join batches later on later.id = batch_id
    where on_batch_id = ${id} and undone_at is null order by later.id`.execute(tx);
  const repeats = reliant.filter(({ is_repeat }) => is_repeat).map((later) => later.id);
  const { rows: others } = await sql<Obstacle>`
    with own as (select id, number from invoices invoice where ${cameWith(id)}), later as (
      select payments.batch_id, 'paid invoice ' || own.number as deed from own join payments on invoice_id = own.id
      union all
      select credit.batch_id, 'has a credit note for invoice ' || own.number
      from own join credit_applications on invoice_id = own.id join invoices credit on credit.id = credit_id
      union all
      select journal.batch_id, 'released document ' || subject_id
      from set_aside join journal on subject = 'document' and subject_id = set_aside.id::text where set_aside.batch_id = ${id}
      union all
      select batch_id, 'followed batch ' || on_batch_id || ', which repeats it' from reliances
      where on_batch_id = any (${integers(repeats)})
    )
    select batch_id, format('batch %s (%s) %s', batch_id, label, min(deed)) as reason
    from later join batches on batches.id = batch_id
    where batch_id > ${id} and undone_at is null and batch_id <> all (${integers(repeats)})
    group by batch_id, label`.execute(tx);
  const readAgain = reliant
    .filter(({ is_repeat }) => !is_repeat)
    .map((later) => ({
      batch_id: later.id,
      reason: `batch ${later.id} (${later.label}) read some of the same, or followed its list`,
    }));
  const byBatch = new Map([...others, ...readAgain].map((obstacle) => [obstacle.batch_id ?? 0, obstacle]));
  const latestFirst = [...byBatch].sort(([one], [other]) => other - one).map(([, obstacle]) => obstacle);
  refuseUndo(id, [...(await proposalsHolding(tx, id, cameWith(id))), ...latestFirst]);
  return repeats;
}

/** Call it once the undo is worked out: no invoice that it retires may be spoken for. */
export async function requireNothingSettled({ tx, id }: Batch): Promise<void> {
  const isRetired = sql<boolean>`invoice.id in (
    select subject_id::integer from journal
    where batch_id = ${id} and action = 'undo' and subject = 'invoice' and after ->> 'mark' in ('refused', 'replaced'))`;
  refuseUndo(id, await proposalsHolding(tx, id, isRetired));
}

async function proposalsHolding(tx: Database, batchId: number, isAffected: RawBuilder<boolean>): Promise<Obstacle[]> {
  const { rows } = await sql<Obstacle>`
    select proposal.id as proposal_id, format('proposal %s %s invoice %s', proposal.id,
      case when proposal.status = 'confirmed' then 'settled' else 'is published with' end, held.number) as reason
    from proposals proposal
    join proposal_history history on history.proposal_id = proposal.id and history.status = proposal.status, lateral (
      select number from proposal_invoices line join invoices invoice on invoice.id = line.invoice_id
      where line.proposal_id = proposal.id and ${isAffected} limit 1
    ) held
    where proposal.status in ('published', 'confirmed') and changed_at > (select created_at from batches where id = ${batchId})
    order by proposal.id desc`.execute(tx);
  return rows;
}

/** The obstacle that a value is no longer as the batch left it. */
export async function changedSince(
  tx: Database,
  batchId: number,
  subject: string,
  id: string,
  what: string,
): Promise<Obstacle> {
  const { rows } = await sql<{ batch_id: number | null }>`
    select max(batch_id) as batch_id from journal join batches on batches.id = batch_id
    where subject = ${subject} and subject_id = ${id} and batch_id > ${batchId} and undone_at is null`.execute(tx);
  const [{ batch_id }] = rows;
  return { batch_id, reason: `${batch_id === null ? "something" : `batch ${batch_id}`} has changed ${what} since` };
}
