import { type CompanyScope, codeInScope } from "../access/scope.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface Borrower {
  readonly company: string;
  readonly currency: string;
  readonly loans: number;
  readonly outstanding: bigint;
  /** From `companies import`. */
  readonly creditLimit: bigint | null;
}

/** Every company that owes the funder, the largest debt first in each currency. */
export async function readBorrowers(db: Database, scope: CompanyScope | null): Promise<Borrower[]> {
  const { rows } = await sql<Borrower>`
    select code as company, currency, loans, outstanding, credit_limits.amount as "creditLimit"
    from (
      select borrower_id as company_id, currency, count(*)::integer as loans, sum(amount - repaid)::bigint as outstanding
      from live_loans where repaid < amount group by borrower_id, currency
    ) owed
    left join credit_limits using (company_id, currency)
    join companies on companies.id = company_id
    where ${codeInScope(scope, "code")}
    order by currency, outstanding desc, code`.execute(db);
  return rows;
}
