import type { Money } from "../../domain/money.js";
import { addTo } from "../../domain/multimap.js";
import { convert, hasRate, type Rates, requireRate } from "../../domain/rates.js";
import { integers } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { mayOverlap, type Reach } from "../proposals/reservations.js";

/** What counts against companies' credit limits or their cash, in the currency of a clearing and rounded up. */
export interface Commitments {
  of(companyId: number): bigint;
  total(): bigint;
}

export interface CommitmentTerms extends Reach {
  /** The published proposals whose loans and pay-ins are promised already. */
  readonly published: readonly number[];
  /** The proposal that is being checked again, if any. */
  readonly checkedId?: number;
}

interface Commitment extends Money {
  readonly companyId: number;
  /** The proposal that it comes from, if that is across currencies. */
  readonly acrossId: number | null;
}

/** The limits or the cash from `companies import`, by company id: in one currency, or with rates in each. */
export async function importedAmounts(
  tx: Database,
  table: "credit_limits" | "company_cash",
  { currency, rates }: Reach,
): Promise<Map<number, Money[]>> {
  const { rows } = await sql<Money & { company_id: number }>`
    select company_id, currency, amount from ${sql.id(table)} ${rates ? sql`` : sql`where currency = ${currency}`}`.execute(
    tx,
  );
  const amounts = new Map<number, Money[]>();
  for (const row of rows) addTo(amounts, row.company_id, row);
  return amounts;
}

/** The loans outstanding, and those that published proposals promise. */
export function loanCommitments(tx: Database, terms: CommitmentTerms): Promise<Commitments> {
  return commitments(
    tx,
    terms,
    "in which a loan is outstanding or promised",
    sql`
    select proposal_id, borrower_id, currency, amount - repaid from live_loans where repaid < amount
    union all
    select proposal_id, survivor_id, currency, -net_position - held.pay_in
    from proposal_positions held join survivors on survivors.id = company_id join proposals on proposals.id = proposal_id
    where proposal_id = any (${terms.published}::integer[]) and net_position + held.pay_in < 0`,
  );
}

/** The pay-ins that are still due, and those that published proposals ask for. */
export function cashCommitments(tx: Database, terms: CommitmentTerms): Promise<Commitments> {
  return commitments(
    tx,
    terms,
    "in which a pay-in is due or promised",
    sql`
    select proposal_id, survivor_id, currency, due - received from pay_ins join survivors on survivors.id = company_id
    where (status = 'confirmed' or proposal_id = any (${terms.published}::integer[])) and received < due`,
  );
}

/**
 * A clearing across currencies counts everything, at its own rates. One within a currency also counts what proposals
 * across currencies committed, at their rates, since that may have drawn on this currency's limit or cash.
 */
async function commitments(
  tx: Database,
  reach: CommitmentTerms,
  purpose: string,
  owed: RawBuilder<unknown>,
): Promise<Commitments> {
  const { rows } = await sql<Commitment>`
    select company_id as "companyId", owed.currency, case when rates is not null then proposals.id end as "acrossId",
      sum(amount)::bigint as amount
    from (${owed}) owed (proposal_id, company_id, currency, amount) join proposals on proposals.id = proposal_id
    where ${mayOverlap(reach)} and not ${allowedForIt(reach)} group by 1, 2, 3`.execute(tx);
  const across = await sql<{ id: number; rates: Rates }>`
    select id, rates from proposals where id = any (${integers(new Set(rows.flatMap(({ acrossId }) => acrossId ?? [])))})`.execute(
    tx,
  );
  const ratesOf = new Map<number | null, Rates>(across.rows.map(({ id, rates }) => [id, rates]));
  const worthOf = (commitment: Commitment): bigint => {
    if (commitment.currency === reach.currency) return commitment.amount;
    if (reach.rates) requireRate(reach.rates, commitment.currency, purpose);
    const rates = reach.rates ?? ratesOf.get(commitment.acrossId);
    return rates && hasRate(rates, reach.currency) ? convert(commitment, reach.currency, rates, "up") : 0n;
  };
  const totalOf = (owing: readonly Commitment[] = []): bigint => owing.reduce((sum, one) => sum + worthOf(one), 0n);
  const byCompany = new Map<number, Commitment[]>();
  for (const row of rows) addTo(byCompany, row.companyId, row);
  return { of: (companyId) => totalOf(byCompany.get(companyId)), total: () => totalOf(rows) };
}

/**
 * Whether the row of `proposals` came after the checked one was published, and one of the two is across currencies. It
 * has then allowed for the checked one in full. Counting it back against a single currency would refuse what was promised first.
 */
function allowedForIt({ checkedId, rates }: CommitmentTerms): RawBuilder<boolean> {
  if (checkedId === undefined) return sql`false`;
  return sql`(${rates ? sql`true` : sql`proposals.rates is not null`} and coalesce(
    (select min(id) from proposal_history where proposal_id = proposals.id and status in ('published', 'confirmed'))
      > (select id from proposal_history where proposal_id = ${checkedId} and status = 'published'), false))`;
}
