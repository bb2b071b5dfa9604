import { sql } from "kysely";
import { parseAmount } from "../../domain/money.js";
import type { Change } from "../change-ledger.js";
import { givenRows } from "../fragments.js";
import type { Database } from "../ledger.js";
import { addCompanies } from "./add-companies.js";

/** What is known of a company, in the journal's words: its details, and each limit under `limitFact(currency)`. */
export type Facts = Readonly<Record<string, string | boolean | null>>;

const LIMIT_PREFIX = "credit_limit_";

export function limitFact(currency: string): string {
  return LIMIT_PREFIX + currency;
}

/** A fact as people would call it. */
export function factName(fact: string): string {
  return fact.startsWith(LIMIT_PREFIX) ? `${fact.slice(LIMIT_PREFIX.length)} credit limit` : fact;
}

/** Of those companies that the ledger has. */
export async function loadFacts(tx: Database, codes: Iterable<string>): Promise<Map<string, Facts>> {
  const { rows } = await sql<{ code: string; details: Facts; limits: Facts | null }>`
    select code, json_build_object('name', name, 'member', member, 'iban', iban, 'bic', bic) as details,
      (select json_object_agg(${LIMIT_PREFIX}::text || currency, major_units(amount, currency)::text)
       from credit_limits where company_id = companies.id) as limits
    from companies where not forgotten and code in (select unnest(${[...codes]}::text[]))`.execute(tx);
  return new Map(rows.map(({ code, details, limits }) => [code, { ...details, ...limits }]));
}

/** Sets the given facts, leaves the rest, and journals what changed. A company that is new is added. */
export async function setFacts({ tx, journal }: Change, wanted: ReadonlyMap<string, Facts>): Promise<void> {
  if (wanted.size === 0) return;
  await addCompanies(tx, sql`select unnest(${[...wanted.keys()]}::text[]) as code`);
  const known = await loadFacts(tx, wanted.keys());
  const changes = [...wanted].flatMap(([code, facts]) => {
    const earlier = known.get(code) ?? {};
    const names = Object.keys(facts).filter((name) => (earlier[name] ?? null) !== facts[name]);
    const only = (values: Facts): Facts => Object.fromEntries(names.map((name) => [name, values[name] ?? null]));
    return names.length > 0 ? { code, before: only(earlier), after: only(facts), all: { ...earlier, ...facts } } : [];
  });
  const details = changes.map(({ code, all }) => ({ code, ...all }));
  await sql`
    update companies set name = given.name, member = given.member, iban = given.iban, bic = given.bic,
      named_in = case when given.name = companies.name then named_in end
    from ${givenRows(details, "code text, name text, member boolean, iban text, bic text")}
    where companies.code = given.code`.execute(tx);
  await writeLimits(tx, changes);
  await journal(changes.map(({ code, before, after }) => ({ subject: "company", subjectId: code, before, after })));
}

async function writeLimits(tx: Database, changes: readonly { code: string; after: Facts }[]): Promise<void> {
  const limits = changes.flatMap(({ code, after }) =>
    Object.entries(after).flatMap(([fact, decimal]) => {
      if (!fact.startsWith(LIMIT_PREFIX)) return [];
      const currency = fact.slice(LIMIT_PREFIX.length);
      return { code, currency, amount: decimal === null ? null : String(parseAmount(String(decimal), currency)) };
    }),
  );
  await sql`
    with stated as (
      select id, currency, amount from ${givenRows(limits, "code text, currency text, amount bigint")} join companies using (code)
    ), removed as (
      delete from credit_limits using stated
      where stated.amount is null and company_id = stated.id and credit_limits.currency = stated.currency
    )
    insert into credit_limits select * from stated where amount is not null
    on conflict (company_id, currency) do update set amount = excluded.amount`.execute(tx);
}

/** Hides those of these companies of which nothing is left, after an undo. */
export async function forgetCompanies(tx: Database, ids: ReturnType<typeof sql>): Promise<void> {
  await sql`
    update companies set forgotten = true
    where id in (
      (${ids}) except select company_id from credit_limits except select company_id from aliases
      except select side.id from invoices, lateral (values (debtor_id), (creditor_id)) as side (id) where status <> 'undone'
    ) and not member and coalesce(name, iban, bic) is null`.execute(tx);
}
