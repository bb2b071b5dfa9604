import type { Eligibility } from "../../domain/eligibility.js";
import type { LeftOutReason } from "../../domain/left-out.js";
import type { OpenInvoice } from "../../domain/open-invoices.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { readPages } from "./read-pages.js";

/** The one definition of eligibility: conditions on `invoices`, each with the reason for leaving out what fails it. */
export function eligibilityRules(eligibility: Eligibility): [LeftOutReason, RawBuilder<unknown>][] {
  const { issuedFrom, issuedUntil, dueFrom, dueUntil, minAmount, maxAmount, membersOnly, matchedOnly } = eligibility;
  const excluded = Array.from(eligibility.excludedInvoiceIds ?? []);
  const members = sql`(select id from companies where member)`;
  const rules: [LeftOutReason, RawBuilder<unknown> | false][] = [
    ["conflict", !eligibility.evenInConflict && sql`not contested`],
    ["reserved", excluded.length > 0 && sql`id <> all (${excluded}::integer[])`],
    ["unmatched", matchedOnly === true && sql`seller_figure = buyer_figure`],
    ["membership", membersOnly === true && sql`debtor_id in ${members} and creditor_id in ${members}`],
    ["dates", issuedFrom !== undefined && sql`issue_date >= ${issuedFrom}::text::date`],
    ["dates", issuedUntil !== undefined && sql`issue_date <= ${issuedUntil}::text::date`],
    ["dates", dueFrom !== undefined && sql`due_date >= ${dueFrom}::text::date`],
    ["dates", dueUntil !== undefined && sql`due_date <= ${dueUntil}::text::date`],
    ["amount", minAmount !== undefined && sql`open_amount >= ${String(minAmount)}::numeric`],
    ["amount", maxAmount !== undefined && sql`open_amount <= ${String(maxAmount)}::numeric`],
  ];
  return rules.flatMap(([reason, rule]) => (rule ? [[reason, rule]] : []));
}

/** All of the rules as one condition, which is never null. */
export function isEligible(eligibility: Eligibility): RawBuilder<boolean> {
  const rules = eligibilityRules(eligibility).map(([, rule]) => rule);
  return sql`coalesce(${sql.join([sql`true`, ...rules], sql` and `)}, false)`;
}

function openIn(currency: string): RawBuilder<boolean> {
  return sql`status = 'open' and currency = ${currency}`;
}

export async function openCurrencies(tx: Database): Promise<string[]> {
  const open = tx.selectFrom("invoices").where("status", "=", "open");
  const rows = await open.select("currency").distinct().orderBy("currency").execute();
  return rows.map(({ currency }) => currency);
}

export function readEligibleInvoices(
  tx: Database,
  currency: string,
  eligibility: Eligibility,
): AsyncIterable<OpenInvoice[]> {
  const query = sql<OpenInvoice>`
    select id, debtor_id as "debtorId", creditor_id as "creditorId", open_amount as amount
    from invoices where ${openIn(currency)} and ${isEligible(eligibility)}`;
  return readPages(tx, query);
}

/** The open invoices that the graph holds and a run must leave out. */
export async function ineligibleInvoiceIds(
  tx: Database,
  currency: string,
  eligibility: Eligibility,
): Promise<number[]> {
  const { rows } = await sql<{ ids: number[] | null }>`
    select json_agg(id) as ids from invoices where ${openIn(currency)} and not ${isEligible(eligibility)}`.execute(tx);
  return rows[0].ids ?? [];
}

export async function eligibleTotals(
  tx: Database,
  currency: string,
  eligibility: Eligibility,
): Promise<{ count: number; sum: bigint }> {
  const { rows } = await sql<{ count: number; sum: string }>`
    select count(*)::integer as count, coalesce(sum(open_amount), 0) as sum
    from invoices where ${openIn(currency)} and ${isEligible(eligibility)}`.execute(tx);
  return { count: rows[0].count, sum: BigInt(rows[0].sum) };
}
