import { sql } from "kysely";
import type { CompanyDetails, CompanyRow, RejectedRow } from "../../domain/admission/import-rows.js";
import { type Batch, type Tally, tallyOf } from "../batches.js";
import { withRejectedRows } from "../ingest/reject-rows.js";
import type { Database } from "../ledger.js";
import { loadAliases } from "./load-aliases.js";

/** A company's details, and its limit in each currency under that currency's code. */
type Facts = Record<string, string | boolean | null | undefined>;

/** Sets what each row gives and leaves the rest. A row that contradicts an earlier one of the file is rejected. */
export async function importCompanies(batch: Batch, read: readonly CompanyRow[]): Promise<Tally> {
  const aliases = new Map((await loadAliases(batch.tx)).map(({ code, company }) => [code, company]));
  const rows = read.map((row) => ({ ...row, company: aliases.get(row.company) ?? row.company }));
  const stored = await loadFacts(batch.tx, rows);
  const stated = new Map<string, Facts>();
  const changes: CompanyRow[] = [];
  const rejected: RejectedRow[] = [];
  for (const row of rows) {
    const facts = factsOf(row);
    const earlier = stated.get(row.company) ?? {};
    const known = stored.get(row.company);
    const contradicted = Object.keys(facts).find((name) => name in earlier && earlier[name] !== facts[name]);
    if (contradicted) {
      const what = contradicted === row.limit?.currency ? `${contradicted} credit limit` : contradicted;
      rejected.push({ ...row, reason: `an earlier row gives ${row.company} another ${what}` });
      continue;
    }
    stated.set(row.company, { ...earlier, ...facts });
    const isNews = !known || Object.keys(facts).some((name) => (known[name] ?? null) !== facts[name]);
    if (isNews) changes.push(row);
    stored.set(row.company, { ...known, ...facts });
  }
  await writeChanges(batch.tx, changes, stored);
  const duplicate = rows.length - changes.length - rejected.length;
  return withRejectedRows(batch, tallyOf({ added: changes.length, duplicate }), rejected);
}

function factsOf({ details, limit }: CompanyRow): Facts {
  const facts: Facts = Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined));
  return limit ? { ...facts, [limit.currency]: limit.amount?.toString() ?? null } : facts;
}

async function loadFacts(tx: Database, rows: readonly CompanyRow[]): Promise<Map<string, Facts>> {
  const found = await sql<CompanyDetails & { code: string; limits: Facts | null }>`
    select code, name, member, iban, bic,
      (select jsonb_object_agg(currency, amount::text) from credit_limits where company_id = companies.id) as limits
    from companies where code in (select unnest(${rows.map(({ company }) => company)}::text[]))`.execute(tx);
  return new Map(found.rows.map(({ code, limits, ...details }) => [code, { ...details, ...limits }]));
}

async function writeChanges(tx: Database, changes: readonly CompanyRow[], facts: Map<string, Facts>): Promise<void> {
  const codes = new Set(changes.map(({ company }) => company));
  const companies = JSON.stringify([...codes].map((code) => ({ code, ...facts.get(code) })));
  await sql`
    insert into companies (code, name, member, iban, bic)
    select code, name, coalesce(member, false), iban, bic
    from json_to_recordset(${companies}::json) as company (code text, name text, member boolean, iban text, bic text)
    on conflict (code) do update
    set name = excluded.name, member = excluded.member, iban = excluded.iban, bic = excluded.bic`.execute(tx);
  const limits = changes.flatMap(({ company, limit }) =>
    limit ? { code: company, currency: limit.currency, amount: limit.amount?.toString() } : [],
  );
  await sql`
    with stated as (
      select distinct id, currency, amount
      from json_to_recordset(${JSON.stringify(limits)}::json) as stated (code text, currency text, amount bigint)
      join companies using (code)
    ), removed as (
      delete from credit_limits using stated
      where stated.amount is null and company_id = stated.id and credit_limits.currency = stated.currency
    )
    insert into credit_limits select * from stated where amount is not null
    on conflict (company_id, currency) do update set amount = excluded.amount`.execute(tx);
}
