import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import { findCompanyId } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { repayInFull } from "../../ledger/loans/repayments.js";
import { readLoansOf } from "../../ledger/proposals/read-lines.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface Repaid {
  readonly currency: string;
  readonly loans: number;
  readonly amount: bigint;
}

/** Records that a proposal's loans, or its loan to one company, came back in full. A repeat finds nothing left. */
export function repayProposal(context: Context, id: number, company?: string): Promise<Repaid> {
  return change(context, { action: "repay", touchesInvoices: false }, async ({ tx }) => {
    const { status, currency } = await readProposal(tx, id);
    if (status !== "confirmed") throw new SetoffError(`proposal ${id} is ${status}, so it has lent nothing`);
    const companyId = company === undefined ? null : await borrowerId(tx, id, canonicalCompanyId(company));
    return { currency, ...(await repayInFull(tx, id, companyId)) };
  });
}

async function borrowerId(tx: Database, proposalId: number, code: string): Promise<number> {
  const companyId = await findCompanyId(tx, code);
  if (companyId !== null && (await readLoansOf(tx, proposalId)).has(companyId)) return companyId;
  throw new SetoffError(`proposal ${proposalId} lent nothing to ${code}`);
}
