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

/** The ledger's id for each of these company ids, or aliases of one, that it knows. */
export async function findCompanyIds(tx: Database, codes: readonly string[]): Promise<Map<string, number>> {
  const { rows } = await sql<{ code: string; id: number }>`
    select code, coalesce(aliases.company_id, companies.id) as id
    from unnest(${codes}::text[]) as wanted (code) left join aliases using (code) left join companies using (code)
    where coalesce(aliases.company_id, companies.id) is not null`.execute(tx);
  return new Map(rows.map(({ code, id }) => [code, id]));
}

export async function findCompanyId(tx: Database, code: string): Promise<number | null> {
  return (await findCompanyIds(tx, [code])).get(code) ?? null;
}
