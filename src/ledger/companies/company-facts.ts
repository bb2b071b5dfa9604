import type { BankAccount } from "../../domain/bank-details.js";
import { parseAmount } from "../../domain/money.js";
import type { Change } from "../change-ledger.js";
import { givenRows } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { addCompanies } from "./add-companies.js";
import {
  accountFact,
  accountInFact,
  type CurrencyFactKind,
  currencyFact,
  currencyOfFact,
  type Facts,
  TEXT_DETAILS,
} from "./fact-names.js";

const AMOUNT_TABLES = { credit_limit: "credit_limits", cash: "company_cash" } as const;
const TEXT_COLUMNS = sql.raw(TEXT_DETAILS.join(", "));

/** The accounts of the company with this id, as JSON by currency. */
export function accountsOfCompany(id: RawBuilder<unknown>): RawBuilder<Record<string, BankAccount>> {
  return sql`(
    select coalesce(json_object_agg(currency, json_build_object(
      'iban', account.iban, 'number', account_number, 'bic', account.bic, 'clearingCode', clearing_code)), '{}')
    from bank_accounts account where company_id = ${id})`;
}

/** Of those companies that the ledger has. */
export async function loadFacts(tx: Database, codes: Iterable<string>): Promise<Map<string, Facts>> {
  const amounts = (kind: keyof typeof AMOUNT_TABLES): RawBuilder<unknown> => sql`(
    select json_object_agg(${currencyFact(kind, "")}::text || currency, major_units(amount, currency)::text)
    from ${sql.table(AMOUNT_TABLES[kind])} where company_id = companies.id)`;
  const { rows } = await sql<{
    code: string;
    details: Facts;
    limits: Facts | null;
    cash: Facts | null;
    accounts: Record<string, BankAccount>;
  }>`
    select code, (select to_json(detail) from (select member, ${TEXT_COLUMNS}) detail) as details,
      ${amounts("credit_limit")} as limits, ${amounts("cash")} as cash, ${accountsOfCompany(sql`companies.id`)} as accounts
    from companies where not forgotten and code in (select unnest(${[...codes]}::text[]))`.execute(tx);
  return new Map(
    rows.map(({ code, details, limits, cash, accounts }) => {
      const named = Object.entries(accounts).map(([currency, account]) => [
        currencyFact("account", currency),
        accountFact(account),
      ]);
      return [code, { ...details, ...limits, ...cash, ...Object.fromEntries(named) }];
    }),
  );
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
    update companies set ${sql.raw(TEXT_DETAILS.map((column) => `${column} = given.${column}`).join(", "))},
      member = given.member, named_in = case when given.name = companies.name then named_in end
    from ${givenRows(details, `code text, member boolean, ${TEXT_DETAILS.map((column) => `${column} text`).join(", ")}`)}
    where companies.code = given.code`.execute(tx);
  for (const kind of ["credit_limit", "cash"] as const) {
    const rows = changedRows(changes, kind, (decimal, currency) => ({
      amount: String(parseAmount(decimal, currency)),
    }));
    await replaceRows(tx, AMOUNT_TABLES[kind], rows, { amount: "bigint" });
  }
  const accounts = changedRows(changes, "account", (fact) => {
    const { iban, number, bic, clearingCode } = accountInFact(fact);
    return { iban, account_number: number, bic, clearing_code: clearingCode };
  });
  const columns = { iban: "text", account_number: "text", bic: "text", clearing_code: "text" };
  await replaceRows(tx, "bank_accounts", accounts, columns);
  await journal(changes.map(({ code, before, after }) => ({ subject: "company", subjectId: code, before, after })));
}

function changedRows(
  changes: readonly { code: string; after: Facts }[],
  kind: CurrencyFactKind,
  valuesOf: (fact: string, currency: string) => object,
): object[] {
  return changes.flatMap(({ code, after }) =>
    Object.entries(after).flatMap(([fact, value]) => {
      const currency = currencyOfFact(kind, fact);
      if (currency === null) return [];
      return { code, currency, removed: value === null, ...(value === null ? {} : valuesOf(String(value), currency)) };
    }),
  );
}

/** In a table with a row for each company and currency. */
async function replaceRows(tx: Database, table: string, rows: object[], types: Record<string, string>): Promise<void> {
  if (rows.length === 0) return;
  const columns = Object.keys(types);
  const given = givenRows(
    rows,
    `code text, currency text, removed boolean, ${columns.map((name) => `${name} ${types[name]}`)}`,
  );
  await sql`
    delete from ${sql.table(table)} old using ${given} join companies using (code)
    where old.company_id = companies.id and old.currency = given.currency`.execute(tx);
  await sql`
    insert into ${sql.table(table)} (company_id, currency, ${sql.raw(columns.join())})
    select id, currency, ${sql.raw(columns.map((name) => `given.${name}`).join())}
    from ${given} join companies using (code) where not removed`.execute(tx);
}

/** Hides those of these companies of which nothing is left, after an undo. */
export async function forgetCompanies(tx: Database, ids: ReturnType<typeof sql>): Promise<void> {
  // Finding out who still has invoices reads them all.
  if ((await sql`select from (${ids}) named limit 1`.execute(tx)).rows.length === 0) return;
  await sql`
    update companies set forgotten = true
    where id in (
      (${ids}) except select company_id from credit_limits except select company_id from aliases
      except select company_id from company_cash except select company_id from bank_accounts
      except select side.id from invoices, lateral (values (debtor_id), (creditor_id)) as side (id) where status <> 'undone'
    ) and not member and coalesce(${TEXT_COLUMNS}) is null`.execute(tx);
}
