import { formatAmount } from "../../domain/money.js";
import type { Instalment, Loan, Repayment } from "../../domain/repayment.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { copyRows } from "../copy-rows.js";
import { integers } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** A repayment on record. Its batch is null if it is older than the journal. */
export interface RecordedRepayment extends Repayment {
  readonly batchId: number | null;
}

/** The oldest first. */
export function openLoansOf(tx: Database, borrowerIds: readonly number[]): Promise<Loan[]> {
  return readLoans(tx, sql`repaid < amount and borrower_id = any (${borrowerIds}::integer[])`);
}

export function loansOfProposal(tx: Database, proposalId: number): Promise<Loan[]> {
  return readLoans(tx, sql`loan.proposal_id = ${proposalId}`);
}

async function readLoans(tx: Database, condition: RawBuilder<unknown>): Promise<Loan[]> {
  const { rows } = await sql<Loan>`
    select loan.proposal_id as "proposalId", company_id as "companyId", borrower_id as "borrowerId", code as company,
      currency, amount - repaid as outstanding
    from live_loans loan join proposal_history lent on lent.proposal_id = loan.proposal_id and lent.status = 'confirmed'
    join companies on companies.id = borrower_id
    where ${condition} order by lent.id, company_id`.execute(tx);
  return rows;
}

export function repaymentsReferenced(tx: Database, references: readonly string[]): Promise<RecordedRepayment[]> {
  return readRepayments(tx, sql`reference = any (${references}::text[])`);
}

/** Those that were recorded by hand with no reference, and so cannot be told from the bank's line for them. */
export function unreferencedRepaymentsOf(tx: Database, companyIds: readonly number[]): Promise<RecordedRepayment[]> {
  return readRepayments(tx, sql`reference is null and survivor_id = any (${companyIds}::integer[])`);
}

async function readRepayments(tx: Database, condition: RawBuilder<unknown>): Promise<RecordedRepayment[]> {
  const { rows } = await sql<RecordedRepayment>`
    select survivor_id as "companyId", reference, currency, sum(amount)::bigint as amount, batch_id as "batchId"
    from live_repayments join proposals on proposals.id = proposal_id join survivors on survivors.id = company_id
    where ${condition}
    group by survivor_id, reference, currency, batch_id, case when reference is null then proposal_id end`.execute(tx);
  return rows;
}

export async function recordInstalments({ tx, id, journal }: Batch, instalments: readonly Instalment[]): Promise<void> {
  const rows = instalments.map(({ loan, amount, reference }) => [
    loan.proposalId,
    loan.companyId,
    amount,
    reference,
    id,
  ]);
  await copyRows(tx, "repayments", ["proposal_id", "company_id", "amount", "reference", "batch_id"], rows);
  await journal(
    instalments.map(({ loan: { proposalId, company, currency, outstanding }, amount, reference }) => ({
      ...{ subject: "loan", subjectId: company, proposalId, note: reference },
      before: { outstanding: formatAmount(outstanding, currency) },
      after: { outstanding: formatAmount(outstanding - amount, currency) },
    })),
  );
}

/** Records that the batch's rows repeated payments that these batches brought. */
export function relyOnBatches(batch: Batch, batchIds: Iterable<number>): Promise<void> {
  return relyOn(batch, sql`select unnest(${integers(batchIds)})`);
}
