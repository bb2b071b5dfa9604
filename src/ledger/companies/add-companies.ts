import { spellingKey } from "../../domain/near-match.js";
import { givenRows, jsonRows } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** Makes sure of a company for each `code` that the query gives, and returns the codes that were new. */
export async function addCompanies(tx: Database, codes: RawBuilder<unknown>): Promise<string[]> {
  const { rows } = await sql<{ json: string | null }>`
    with party as (${codes}), remembered as (
      update companies set forgotten = false where forgotten and code in (select code from party)
    )
    select json_agg(distinct code order by code)::text as json from party
    where not exists (select from companies where companies.code = party.code)`.execute(tx);
  const added: string[] = JSON.parse(rows[0].json ?? "[]");
  if (added.length > 0)
    await sql`insert into companies (code, spelling_key) select * from ${withKeys(added)}`.execute(tx);
  return added;
}

/** Earlier releases stored companies with no key. */
export async function fillSpellingKeys(tx: Database): Promise<void> {
  const lacking = await jsonRows(tx, sql<{ code: string }>`select code from companies where spelling_key is null`);
  if (lacking.length === 0) return;
  await sql`
    update companies set spelling_key = given.key from ${withKeys(lacking.map(({ code }) => code))}
    where companies.code = given.code`.execute(tx);
}

function withKeys(codes: readonly string[]): RawBuilder<unknown> {
  return givenRows(
    codes.map((code) => ({ code, key: spellingKey(code) })),
    "code text, key text",
  );
}

/** Gives each nameless company the first `name` that the query has for its `code`, by `position`. */
export async function nameCompanies(tx: Database, names: RawBuilder<unknown>): Promise<void> {
  await sql`
    update companies set name = named.name, named_in = named.batch_id
    from (select distinct on (code) * from (${names}) party where name is not null order by code, position) named
    where companies.code = named.code and companies.name is null`.execute(tx);
}
