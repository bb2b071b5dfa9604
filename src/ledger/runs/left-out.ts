import type { Eligibility } from "../../domain/eligibility.js";
import type { LeftOut } from "../../domain/left-out.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { copyRows } from "../copy-rows.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { eligibilityRules } from "../open-invoices/eligible.js";

/** The currencies in which anything is owed or held, eligible or not. */
export async function currenciesInQuestion(tx: Database): Promise<string[]> {
  const { rows } = await sql<{ currency: string }>`
    select currency from invoices where status = 'open' union select currency from invoices where mark = 'disputed'
    union select currency from set_aside where status = 'pending' and not undone and currency is not null
    order by 1`.execute(tx);
  return rows.map(({ currency }) => currency);
}

export async function findLeftOut(tx: Database, currency: string, eligibility: Eligibility): Promise<LeftOut[]> {
  const failures = eligibilityRules(eligibility).map(
    ([reason, rule]) => sql`when (${rule}) is not true then ${sql.lit(reason)}`,
  );
  const { rows } = await sql<Omit<LeftOut, "amount"> & { amount: string }>`
    select ${currency}::text as currency, reason, count(*)::integer as invoices, sum(amount) as amount from (
      select case when false then null ${sql.join(failures, sql` `)} end as reason, open_amount as amount
      from invoices where status = 'open' and currency = ${currency}
      union all select 'disputed', open_amount from invoices where mark = 'disputed' and open_amount > 0 and currency = ${currency}
      union all select 'held', coalesce(abs(amount), 0) from set_aside document
      where outcome = 'held' and status = 'pending' and not undone and currency = ${currency}
        and not exists (select from invoices where document_id = document.id and mark = 'disputed')
    ) owed where reason is not null group by reason order by 4 desc, reason`.execute(tx);
  return rows.map((row) => ({ ...row, amount: BigInt(row.amount) }));
}

export function insertLeftOut(tx: Database, runId: number, leftOut: readonly LeftOut[]): Promise<void> {
  const rows = leftOut.map(({ currency, reason, invoices, amount }) => [runId, currency, reason, invoices, amount]);
  return copyRows(tx, "left_out", ["run_id", "currency", "reason", "invoices", "amount"], rows);
}

/** What the run behind a proposal left out. A withdrawal chooses among the invoices of the run that came first. */
export async function readLeftOut(tx: Database, { id, currency, rates }: StoredProposal): Promise<LeftOut[]> {
  const { rows } = await sql<Omit<LeftOut, "amount"> & { amount: string }>`
    with recursive line as (
      select run_id, revises from proposals where id = ${id}
      union all select earlier.run_id, earlier.revises from proposals earlier join line on earlier.id = line.revises
    )
    select currency, reason, invoices, amount::text from left_out
    where run_id = (select min(run_id) from line) ${rates ? sql`` : sql`and currency = ${currency}`}
    order by currency, left_out.amount desc, reason`.execute(tx);
  return rows.map((row) => ({ ...row, amount: BigInt(row.amount) }));
}
