import type { Rates } from "../../domain/rates.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** What a clearing covers: one currency, or with rates any that they convert to it. */
export interface Reach {
  readonly currency: string;
  readonly rates: Rates | null;
}

/** A proposal across currencies can share invoices, credit and cash with any other. */
export function mayOverlap({ currency, rates }: Reach): RawBuilder<boolean> {
  return rates ? sql`true` : sql`(proposals.currency = ${currency} or proposals.rates is not null)`;
}

/** The published proposals that may have reserved invoices, credit or cash within reach; all but `exceptId`. */
export async function publishedProposalIds(tx: Database, reach: Reach, exceptId: number | null): Promise<number[]> {
  const published = tx.selectFrom("proposals").where(mayOverlap(reach)).where("status", "=", "published");
  const rows = await published.select("id").orderBy("id").execute();
  return rows.map(({ id }) => id).filter((id) => id !== exceptId);
}

export async function invoiceIdsOf(tx: Database, proposalIds: readonly number[]): Promise<number[]> {
  if (proposalIds.length === 0) return [];
  const { rows } = await sql<{ ids: number[] | null }>`
    select json_agg(invoice_id) as ids from proposal_invoices
    where proposal_id = any (${proposalIds}::integer[])`.execute(tx);
  return rows[0].ids ?? [];
}

/** Grows whenever a proposal within reach is published or confirmed, which may take invoices from a run. */
export async function lastCommitment(tx: Database, reach: Reach): Promise<number> {
  const last = await tx
    .selectFrom("proposal_history as change")
    .innerJoin("proposals", "proposals.id", "change.proposal_id")
    .select("change.id")
    .where(mayOverlap(reach))
    .where("change.status", "in", ["published", "confirmed"])
    .orderBy("change.id", "desc")
    .limit(1)
    .executeTakeFirst();
  return last?.id ?? 0;
}
