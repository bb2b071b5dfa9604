import { SetoffError } from "../../domain/errors.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface PrunedProposal {
  readonly id: number;
  readonly invoices: number;
}

/** The database decides which proposals may be pruned, and drops their contents. */
export async function pruneProposals({ tx, journal, progress }: Change, days: number): Promise<PrunedProposal[]> {
  const { rows } = await sql<PrunedProposal>`
    select id, invoices from prunable_proposals prunable join proposals using (id)
    where prunable.created_at < clock_timestamp() - make_interval(days => ${days}::integer) order by id`.execute(tx);
  for (const [index, { id }] of rows.entries()) {
    progress("Pruning proposals", index, rows.length);
    await sql`insert into prunings (proposal_id) values (${id})`.execute(tx);
  }
  const values = { before: { pruned: false }, after: { pruned: true } };
  await journal(rows.map(({ id }) => ({ subject: "proposal", subjectId: id, proposalId: id, ...values })));
  return rows;
}

/** Lets later proposals use the space, which the embedded store would never do by itself. Needs no transaction. */
export async function reclaimPruned(db: Database): Promise<void> {
  const { rows } = await sql<{ name: string }>`select name from content_tables`.execute(db);
  await sql`vacuum (skip_locked) ${sql.join(rows.map(({ name }) => sql.id(name)))}`.execute(db);
}

/** By proposal, for those that were pruned. */
export async function readPruningTimes(db: Database, proposalIds: readonly number[]): Promise<Map<number, Date>> {
  const { rows } = await sql<{ id: number; at: Date }>`
    select proposal_id as id, pruned_at as at from prunings where proposal_id = any (${proposalIds}::integer[])`.execute(
    db,
  );
  return new Map(rows.map(({ id, at }) => [id, at]));
}

export async function requireContents(db: Database, id: number): Promise<void> {
  const prunedAt = (await readPruningTimes(db, [id])).get(id)?.toISOString();
  if (prunedAt === undefined) return;
  throw new SetoffError(`proposal ${id} was pruned on ${prunedAt.slice(0, 10)}, so only its figures are left`, {
    code: "proposal_pruned",
    facts: { proposal_id: id, pruned_at: prunedAt },
  });
}
