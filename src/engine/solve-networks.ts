import {
  type CreditPolicy,
  fileLimitsOf,
  limitsInForce,
  type UnlimitedLoan,
  unlimitedLoansOf,
} from "../domain/credit-limits.js";
import { localDate } from "../domain/dates.js";
import type { NamedNetwork } from "../domain/network.js";
import { closenessOf } from "../domain/paper-settings.js";
import type { Proposal } from "../domain/proposal.js";
import { findCandidates } from "../graph/memory/find-candidates.js";
import { clearNetwork } from "./clear-network.js";
import { type SolveOptions, withTimeShare } from "./solve-options.js";
import type { Observers } from "./threads/run-solver.js";

export interface SolvedProposal extends Proposal {
  readonly unlimitedLoans: readonly UnlimitedLoan[];
}

/** Clears each currency with no database. */
export async function solveNetworks(
  networks: readonly NamedNetwork[],
  { options, credit }: { options: SolveOptions; credit: CreditPolicy },
  observers: Observers,
): Promise<SolvedProposal[]> {
  const allInvoices = networks.reduce((sum, { network }) => sum + network.amount.length, 0);
  const allLimits = networks.map((named) => limitsOf(named, credit));
  const today = localDate();
  const proposals: SolvedProposal[] = [];
  for (const [index, { currency, network, dueDates, companyIds }] of networks.entries()) {
    observers.progress?.("finding candidates");
    const candidates = findCandidates(network, closenessOf(options.paper, currency));
    const overdue = Uint8Array.from(dueDates, (dueDate) => +(dueDate !== null && dueDate < today));
    const input = { currency, network, candidates, limits: allLimits[index], overdue };
    const proposal = await clearNetwork(input, withTimeShare(options, network.amount.length, allInvoices), observers);
    const limited = Uint8Array.from(companyIds, (id) => Number(credit.file?.hasLimitInAnyCurrency(id) ?? false));
    const unlimitedLoans = unlimitedLoansOf(
      { companyCodes: companyIds, limits: input.limits, limited },
      proposal.positions,
    );
    proposals.push({ ...proposal, unlimitedLoans });
  }
  return proposals;
}

export function limitsOf({ currency, companyIds }: NamedNetwork, credit: CreditPolicy): Float64Array | null {
  const fallback = { currency, defaultLimit: credit.defaultLimit };
  return limitsInForce(companyIds.length, fileLimitsOf(credit.file, companyIds, fallback), fallback);
}
