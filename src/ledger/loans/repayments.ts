import { sql } from "kysely";
import type { Instalment, Loan, Repayment } from "../../domain/repayment.js";
import { copyRows } from "../copy-rows.js";
import type { Database } from "../ledger.js";

/** The oldest first. */
export async function openLoansOf(tx: Database, companyIds: readonly number[]): Promise<Loan[]> {
  const { rows } = await sql<Loan>`
    select loans.proposal_id as "proposalId", company_id as "companyId", currency, amount - repaid as outstanding
    from loans join proposal_history lent on lent.proposal_id = loans.proposal_id and lent.status = 'confirmed'
    where repaid < amount and company_id = any (${companyIds}::integer[])
    order by lent.id`.execute(tx);
  return rows;
}

export async function repaymentsReferenced(tx: Database, references: readonly string[]): Promise<Repayment[]> {
  const { rows } = await sql<Repayment>`
    select company_id as "companyId", reference, currency, sum(amount)::bigint as amount
    from repayments join proposals on proposals.id = proposal_id
    where reference = any (${references}::text[])
    group by company_id, reference, currency`.execute(tx);
  return rows;
}

export function insertInstalments(tx: Database, instalments: readonly Instalment[]): Promise<void> {
  const rows = instalments.map(({ proposalId, companyId, amount, reference }) => [
    proposalId,
    companyId,
    amount,
    reference,
  ]);
  return copyRows(tx, "repayments", ["proposal_id", "company_id", "amount", "reference"], rows);
}

/** Repays all that is left of a proposal's loans, or of its loan to one company. */
export async function repayInFull(
  tx: Database,
  proposalId: number,
  companyId: number | null,
): Promise<{ loans: number; amount: bigint }> {
  const { rows } = await sql<{ loans: number; amount: bigint }>`
    with repaid as (
      insert into repayments (proposal_id, company_id, amount)
      select proposal_id, company_id, amount - repaid from loans
      where proposal_id = ${proposalId} and repaid < amount and company_id = coalesce(${companyId}, company_id)
      returning amount
    )
    select count(*)::integer as loans, coalesce(sum(amount), 0)::bigint as amount from repaid`.execute(tx);
  return rows[0];
}
