import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** Every company id and alias, as people write it. */
export async function knownCompanyCodes(tx: Database): Promise<string[]> {
  const { rows } = await sql<{ codes: string[] | null }>`
    select json_agg(code) as codes from (select code from companies where not forgotten union select code from aliases) known`.execute(
    tx,
  );
  return rows[0].codes ?? [];
}

export async function unmergedCompanyCodes(tx: Database): Promise<string[]> {
  const { rows } = await sql<{
    codes: string[] | null;
  }>`select json_agg(company) as codes from setoff.companies`.execute(tx);
  return rows[0].codes ?? [];
}

/** Those of these companies that no invoice has ever named, and that are nobody's alias. */
export async function untradedCompanyIds(tx: Database, companyIds: readonly number[]): Promise<number[]> {
  if (companyIds.length === 0) return [];
  const { rows } = await sql<{ id: number }>`
    select id from unnest(${companyIds}::integer[]) as company (id)
    where not exists (select from invoices where debtor_id = company.id)
      and not exists (select from invoices where creditor_id = company.id)
      and (select survivor_id from survivors where survivors.id = company.id) = company.id`.execute(tx);
  return rows.map(({ id }) => id);
}

/** The companies that have an imported limit in any currency. */
export async function limitedCompanyIds(tx: Database): Promise<Set<number>> {
  const rows = await tx.selectFrom("credit_limits").select("company_id").distinct().execute();
  return new Set(rows.map(({ company_id }) => company_id));
}
