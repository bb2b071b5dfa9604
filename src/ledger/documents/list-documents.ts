import { sql } from "kysely";
import type { Database } from "../ledger.js";

/** A row of `setoff.documents`. */
export interface ListedDocument {
  readonly id: number;
  readonly outcome: string;
  readonly status: string | null;
  readonly reason: string;
  readonly source: string;
  readonly place: string | null;
  readonly number: string | null;
  readonly seller: string | null;
  readonly seller_name: string | null;
  readonly buyer: string | null;
  readonly buyer_name: string | null;
  readonly currency: string | null;
  readonly amount: string | null;
}

/** Those that wait for a person, oldest first. */
export async function listPendingDocuments(db: Database): Promise<ListedDocument[]> {
  const { rows } = await sql<ListedDocument>`
    select id, outcome, status, reason, source, place, number, seller, seller_name, buyer, buyer_name, currency, amount
    from setoff.documents where status = 'pending' order by id`.execute(db);
  return rows;
}
