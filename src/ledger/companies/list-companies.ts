import { sql } from "kysely";
import type { PostalAddress } from "../../domain/postal-address.js";
import type { Database } from "../ledger.js";
import { COMPANY_ADDRESS } from "./account-holders.js";

export interface ListedCompany {
  readonly company: string;
  readonly name: string | null;
  readonly member: boolean;
  readonly iban: string | null;
  readonly bic: string | null;
  /** Decimal amounts by currency, as is `cash`. */
  readonly credit_limits: Record<string, string>;
  readonly cash: Record<string, string>;
  readonly settlement_currency: string | null;
  readonly address: PostalAddress | null;
  /** By currency. */
  readonly accounts: Record<string, Record<"iban" | "account_number" | "bic" | "clearing_code", string | null>>;
}

export async function listCompanies(db: Database, membersOnly: boolean): Promise<ListedCompany[]> {
  const { rows } = await sql<ListedCompany>`
    select company.company, name, member, iban, bic, coalesce(limits.by_currency, '{}') as credit_limits,
      coalesce(cash.by_currency, '{}') as cash, settlement_currency, ${COMPANY_ADDRESS} as address,
      coalesce(accounts.by_currency, '{}') as accounts
    from setoff.companies company left join (
      select company, jsonb_object_agg(currency, credit_limit::text) as by_currency
      from setoff.credit_limits group by company
    ) limits using (company) left join (
      select company, jsonb_object_agg(currency, cash::text) as by_currency from setoff.company_cash group by company
    ) cash using (company) left join (
      select company, jsonb_object_agg(currency, to_jsonb(account) - 'company' - 'currency') as by_currency
      from setoff.bank_accounts account group by company
    ) accounts using (company)
    where member or not ${membersOnly}
    order by company.company`.execute(db);
  return rows;
}
