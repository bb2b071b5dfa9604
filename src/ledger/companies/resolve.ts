import { type Alias, type CompanyResolver, companyResolver } from "../../domain/admission/aliases.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

// What an id stands for. Documents are resolved in memory by `loadResolver`, and all else by `companyIdOf`.

/** The ledger's id of the company that a code names, through any alias; null when it names none. */
export function companyIdOf(code: RawBuilder<unknown>): RawBuilder<number | null> {
  return sql`coalesce(
    (select company_id from aliases named where named.code = ${code}),
    (select id from companies named where named.code = ${code} and not forgotten))`;
}

/** The ledger's id for each of these company ids, or aliases of one, that it knows. */
export async function findCompanyIds(tx: Database, codes: readonly string[]): Promise<Map<string, number>> {
  const { rows } = await sql<{ code: string; id: number | null }>`
    select code, ${companyIdOf(sql`wanted.code`)} as id from unnest(${codes}::text[]) as wanted (code)`.execute(tx);
  return new Map(rows.flatMap(({ code, id }) => (id === null ? [] : [[code, id]])));
}

export async function findCompanyId(tx: Database, code: string): Promise<number | null> {
  return (await findCompanyIds(tx, [code])).get(code) ?? null;
}

/** The id by which the ledger now knows the company that a person named. */
export async function requireCompany(tx: Database, spelling: string): Promise<string> {
  const { rows } = await sql<{ code: string }>`
    select code from companies where id = ${companyIdOf(sql`${canonicalCompanyId(spelling)}::text`)}`.execute(tx);
  if (rows.length > 0) return rows[0].code;
  throw unknownCompany(spelling);
}

export function unknownCompany(spelling: string): SetoffError {
  return new SetoffError(`there is no company ${JSON.stringify(spelling)}`, {
    code: "unknown_company",
    facts: { company: spelling },
  });
}

export async function loadAliases(db: Database): Promise<Alias[]> {
  const { rows } = await sql<Alias>`
    select alias.code, alias.name_key as "nameKey", company.code as company
    from aliases alias join companies company on company.id = alias.company_id`.execute(db);
  return rows;
}

export async function loadResolver(db: Database): Promise<CompanyResolver> {
  return companyResolver(await loadAliases(db));
}
