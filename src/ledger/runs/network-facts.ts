import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** The id that people see, for each of these companies in turn. */
export async function companyCodesOf(tx: Database, companyIds: Int32Array): Promise<string[]> {
  const { rows } = await sql<{ codes: string[] | null }>`
    select json_agg(code order by place) as codes
    from unnest(${`{${companyIds}}`}::text::integer[]) with ordinality as wanted (id, place)
    join companies using (id)`.execute(tx);
  return rows[0].codes ?? [];
}

/** 1 for each of these invoices that fell due before `today`. */
export async function overdueFlags(
  tx: Database,
  currencies: readonly string[],
  invoiceIds: Int32Array,
  today: string,
): Promise<Uint8Array> {
  const { rows } = await sql<{ ids: number[] | null }>`
    select json_agg(id) as ids from invoices
    where status = 'open' and currency = any (${currencies}::text[]) and due_date < ${today}::text::date`.execute(tx);
  const overdue = new Set(rows[0].ids);
  return Uint8Array.from(invoiceIds, (id) => Number(overdue.has(id)));
}

/** The currency in which each of these companies pays and is paid, if it has named one. */
export async function settlementCurrenciesOf(tx: Database, companyIds: Int32Array): Promise<(string | undefined)[]> {
  const { rows } = await sql<{ id: number; currency: string }>`
    select id, settlement_currency as currency from companies where settlement_currency is not null`.execute(tx);
  const named = new Map(rows.map(({ id, currency }) => [id, currency]));
  return Array.from(companyIds, (id) => named.get(id));
}
