import { canonicalCompanyId } from "../../domain/company-id.js";
import { companyIdOf, requireCompany, unknownCompany } from "../companies/resolve.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** Some companies, under every id that they have had. Queries take null for all companies. */
export interface CompanyScope {
  /** Their rows in `companies`, those that were merged into them too. */
  readonly ids: readonly number[];
  /** Their ids and aliases, as people and documents write them. */
  readonly codes: readonly string[];
}

/** A company that the ledger does not know yet is in it by its code alone. */
export async function readScope(db: Database, companies: readonly string[] | null): Promise<CompanyScope | null> {
  if (companies === null) return null;
  const { rows } = await sql<{ code: string; id: number | null }>`
    with given as (select code, ${companyIdOf(sql`wanted.code`)} as id from unnest(${companies}::text[]) as wanted (code))
    select spelled.code, companies.id from (
      select code collate "C" from given
      union select code from companies where id = any (array(select id from given))
      union select code from aliases where company_id = any (array(select id from given))
    ) spelled left join companies on companies.code = spelled.code`.execute(db);
  return { ids: rows.flatMap(({ id }) => id ?? []), codes: rows.map(({ code }) => code) };
}

/** The one company that a person named. Outside the caller's scope it has no dealings, as if it did not exist. */
export async function narrowScope(
  db: Database,
  scope: CompanyScope | null,
  company: string | undefined,
): Promise<CompanyScope | null> {
  if (company === undefined) return scope;
  const code = canonicalCompanyId(company);
  return covers(scope, code) ? readScope(db, [code]) : { ids: [], codes: [] };
}

/** As `requireCompany`. Outside the caller's scope, a company is as unknown as one that does not exist. */
export async function requireCompanyIn(db: Database, scope: CompanyScope | null, spelling: string): Promise<string> {
  if (!covers(scope, canonicalCompanyId(spelling))) throw unknownCompany(spelling);
  return requireCompany(db, spelling);
}

export function covers(scope: CompanyScope | null, code: string | null | undefined): boolean {
  return scope === null || (typeof code === "string" && scope.codes.includes(code));
}

/** The condition that one of these columns of company codes is in the scope. */
export function codeInScope(scope: CompanyScope | null, ...columns: readonly string[]): RawBuilder<boolean> {
  if (scope === null) return sql`true`;
  return sql`(${sql.join(
    columns.map((column) => sql`${sql.ref(column)} = any (${scope.codes}::text[])`),
    sql` or `,
  )})`;
}

/** The condition, on a row of `proposals`, that it was published and that one of the scope's companies is in it. */
export function knowsOfProposal(scope: CompanyScope | null): RawBuilder<boolean> {
  if (scope === null) return sql`true`;
  return sql`(
    exists (select from proposal_history told where told.proposal_id = proposals.id and told.status in ('published', 'confirmed'))
    and exists (select from proposal_positions where proposal_id = proposals.id and company_id = any (${scope.ids}::integer[])))`;
}
