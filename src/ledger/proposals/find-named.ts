import { sql } from "kysely";
import type { NamedInvoice } from "../../domain/stored-proposal.js";
import type { Database } from "../ledger.js";

export async function invoicesNumbered(tx: Database, numbers: readonly string[]): Promise<NamedInvoice[]> {
  if (numbers.length === 0) return [];
  const { rows } = await sql<NamedInvoice>`
    select id as "invoiceId", number, debtor, creditor from setoff.invoices
    where number = any (${numbers}::text[]) order by id`.execute(tx);
  return rows;
}
