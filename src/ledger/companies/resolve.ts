import { sql } from "kysely";
import type { Database } from "../ledger.js";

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
