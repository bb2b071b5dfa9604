import { sql } from "kysely";
import type { Database } from "../ledger.js";

/** The currency's published proposals, which reserve their invoices and their credit; all but `exceptId`. */
export async function publishedProposalIds(tx: Database, currency: string, exceptId: number | null): Promise<number[]> {
  const published = tx.selectFrom("proposals").where("currency", "=", currency).where("status", "=", "published");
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

/** Grows whenever a proposal in the currency is published or confirmed, which may take invoices from a run. */
export async function lastCommitment(tx: Database, currency: string): Promise<number> {
  const last = await tx
    .selectFrom("proposal_history as change")
    .innerJoin("proposals", "proposals.id", "change.proposal_id")
    .select("change.id")
    .where("currency", "=", currency)
    .where("change.status", "in", ["published", "confirmed"])
    .orderBy("change.id", "desc")
    .limit(1)
    .executeTakeFirst();
  return last?.id ?? 0;
}
