import { sumOf } from "../../domain/account.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import type { Loan } from "../../domain/repayment.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import { findCompanyId } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { loansOfProposal, recordInstalments, repaymentsReferenced } from "../../ledger/loans/repayments.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { requireConfirmed } from "./reverse.js";

export interface Repaid {
  /** Null when nothing was left to repay. */
  readonly batchId: number | null;
  readonly currency: string;
  readonly loans: number;
  readonly amount: bigint;
}

export interface RepaymentTerms {
  /** Only this company's loan. */
  readonly company?: string;
  /** The bank's reference, so that its line is known when it is imported. */
  readonly reference?: string;
}

/** Records that a proposal's loans, or its loan to one company, came back in full. A repeat finds nothing left. */
export function repayProposal(
  context: Context,
  id: number,
  { company, reference }: RepaymentTerms = {},
): Promise<Repaid> {
  return change(context, { action: "repay", touchesInvoices: false }, async (change) => {
    const { tx } = change;
    const proposal = await readProposal(tx, id);
    requireConfirmed(proposal, "it has lent nothing");
    const all = await loansOfProposal(tx, id);
    const chosen = company === undefined ? all : await loansTo(tx, canonicalCompanyId(company), id, all);
    const loans = chosen.filter(({ outstanding }) => outstanding > 0n);
    if (reference !== undefined) await requireUnused(tx, reference, loans);
    const instalments = loans.map((loan) => ({ loan, reference: reference ?? null, amount: loan.outstanding }));
    const repaid = { currency: proposal.currency, loans: loans.length, amount: sumOf(instalments) };
    if (loans.length === 0) return { ...repaid, batchId: null };
    const { batchId } = await inBatch(change, "repayments", `loans of proposal ${id}`, async (batch) => {
      batch.book.count("added", instalments.length);
      await recordInstalments(batch, instalments);
    });
    return { ...repaid, batchId };
  });
}

async function loansTo(tx: Database, company: string, proposalId: number, loans: readonly Loan[]): Promise<Loan[]> {
  const companyId = await findCompanyId(tx, company);
  const own = loans.filter(({ borrowerId }) => borrowerId === companyId);
  if (own.length > 0) return own;
  throw new SetoffError(`proposal ${proposalId} lent nothing to ${company}`, {
    code: "not_in_proposal",
    facts: { proposal_id: proposalId, company },
  });
}

async function requireUnused(tx: Database, reference: string, loans: readonly Loan[]): Promise<void> {
  const borrowers = new Set(loans.map(({ borrowerId }) => borrowerId));
  if (!(await repaymentsReferenced(tx, [reference])).some(({ companyId }) => borrowers.has(companyId))) return;
  throw new SetoffError(`the reference ${reference} is already recorded for a repayment by the same company`, {
    code: "reference_used",
    facts: { reference },
  });
}
