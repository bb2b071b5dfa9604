import type { ListPage, PageRequest } from "../../domain/paging.js";
import type { PostalAddress } from "../../domain/postal-address.js";
import { type CompanyScope, codeInScope } from "../access/scope.js";
import { COMPANY_ADDRESS } from "../companies/account-holders.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { ifGiven, keysOf, readListPage } from "./pager.js";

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

export interface CompanyFilter extends PageRequest {
  readonly members?: boolean;
  /** Part of an id or a name, in any case. */
  readonly search?: string;
}

const ROWS = sql`
  select company, name, member, iban, bic,
    (select coalesce(jsonb_object_agg(currency, credit_limit::text), '{}') from setoff.credit_limits own
     where own.company = company.company) as credit_limits,
    (select coalesce(jsonb_object_agg(currency, cash::text), '{}') from setoff.company_cash own
     where own.company = company.company) as cash,
    settlement_currency, ${COMPANY_ADDRESS} as address,
    (select coalesce(jsonb_object_agg(currency, to_jsonb(own) - 'company' - 'currency'), '{}') from setoff.bank_accounts own
     where own.company = company.company) as accounts
  from setoff.companies company`;

/** In the order of their ids. */
export function listCompanies(
  tx: Database,
  scope: CompanyScope | null,
  filter: CompanyFilter,
): Promise<ListPage<ListedCompany>> {
  const filters = [
    filter.members ? sql`member` : undefined,
    ifGiven(
      filter.search,
      (part) => sql`strpos(lower(concat_ws(' ', company, name) collate "default"), lower(${part})) > 0`,
    ),
  ];
  const keys = keysOf(sql`companies`, codeInScope(scope, "code"), "code");
  return readListPage(tx, { rows: ROWS, key: "company", keyType: "text", keys, filters }, filter);
}
