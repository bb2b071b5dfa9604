import { sql } from "kysely";
import type { Database } from "../ledger.js";

export interface ListedCompany {
  readonly company: string;
  readonly name: string | null;
  readonly member: boolean;
  readonly iban: string | null;
  readonly bic: string | null;
  /** Decimal amounts by currency. */
  readonly credit_limits: Record<string, string>;
}

export async function listCompanies(db: Database, membersOnly: boolean): Promise<ListedCompany[]> {
  const { rows } = await sql<ListedCompany>`
    select company, name, member, iban, bic, coalesce(limits.by_currency, '{}') as credit_limits
    from setoff.companies left join (
      select company, jsonb_object_agg(currency, credit_limit::text) as by_currency
      from setoff.credit_limits group by company
    ) limits using (company)
    where member or not ${membersOnly}
    order by company`.execute(db);
  return rows;
}
