import { type RawBuilder, sql } from "kysely";
import type { Database } from "../ledger.js";

/** Makes sure of a company for each `code` that the query gives. */
export async function addCompanies(tx: Database, codes: RawBuilder<unknown>): Promise<void> {
  await sql`
    with party as (${codes}), remembered as (
      update companies set forgotten = false where forgotten and code in (select code from party)
    )
    insert into companies (code) select distinct code from party
    where not exists (select from companies where companies.code = party.code)
    order by code`.execute(tx);
}

/** Gives each nameless company the first `name` that the query has for its `code`, by `position`. */
export async function nameCompanies(tx: Database, names: RawBuilder<unknown>): Promise<void> {
  await sql`
    update companies set name = named.name, named_in = named.batch_id
    from (select distinct on (code) * from (${names}) party where name is not null order by code, position) named
    where companies.code = named.code and companies.name is null`.execute(tx);
}
