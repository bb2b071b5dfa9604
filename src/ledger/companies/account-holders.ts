import type { AccountHolder } from "../../domain/account.js";
import { ADDRESS_PARTS, type PostalAddress } from "../../domain/postal-address.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { accountsOfCompany } from "./company-facts.js";

/** The address in the row called `company`, as JSON; null if it has no part of one. */
export const COMPANY_ADDRESS: RawBuilder<PostalAddress | null> = sql.raw(`
  case when coalesce(${ADDRESS_PARTS.map((part) => `company.${part}`)}) is not null
    then json_build_object(${ADDRESS_PARTS.map((part) => `'${part}', company.${part}`)}) end`);

/** Today's details under the ids asked for, also where an id has since been merged into another company. */
export async function loadHolders(tx: Database, codes: Iterable<string>): Promise<AccountHolder[]> {
  const { rows } = await sql<AccountHolder>`
    select named.code as id, company.name, company.iban, company.bic, company.settlement_currency as "settlementCurrency",
      ${COMPANY_ADDRESS} as address, ${accountsOfCompany(sql`company.id`)} as accounts
    from companies named join survivors using (id) join companies company on company.id = survivor_id
    where named.code = any (${[...codes]}::text[])`.execute(tx);
  return rows;
}
