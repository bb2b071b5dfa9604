import { type Cover, coversOf } from "../domain/cover.js";
import {
  type CreditPolicy,
  fileLimitsOf,
  limitsInForce,
  type UnlimitedLoan,
  unlimitedLoansOf,
} from "../domain/credit-limits.js";
import { localDate } from "../domain/dates.js";
import type { MatchedLimits } from "../domain/limit-table.js";
import type { NamedNetwork } from "../domain/network.js";
import { payablesOf } from "../domain/network.js";
import type { Answer } from "../domain/proposal.js";
import type { Rates } from "../domain/rates.js";
import { answerQuestion } from "./answer-question.js";
import { type SolveOptions, withTimeShare } from "./solve-options.js";
import type { Observers } from "./threads/run-solver.js";

export interface SolvedProposal extends Answer {
  readonly unlimitedLoans: readonly UnlimitedLoan[];
  /** By company index. */
  readonly covers: readonly Cover[];
}

export interface SolveTerms {
  readonly options: SolveOptions;
  readonly credit: CreditPolicy;
  readonly cash?: MatchedLimits;
  readonly netting?: boolean;
  /** Those by which the one network was joined. */
  readonly rates?: Rates | null;
}

/** Clears each network with no database. */
export async function solveNetworks(
  networks: readonly NamedNetwork[],
  { options, credit, cash, netting = false, rates = null }: SolveTerms,
  observers: Observers,
): Promise<SolvedProposal[]> {
  const allInvoices = networks.reduce((sum, { network }) => sum + network.amount.length, 0);
  const today = localDate();
  const questions = networks.map((named) => {
    const { currency, network, dueDates, companyIds } = named;
    const overdue = Uint8Array.from(dueDates, (dueDate) => +(dueDate !== null && dueDate < today));
    const ownCash = cash ? Float64Array.from(companyIds, (id) => Number(cash.limitOf(id, currency) ?? 0n)) : null;
    const funding = netting
      ? { limits: null, cash: payablesOf(network) }
      : { limits: limitsOf(named, credit), cash: ownCash };
    return { currency, network, companyCodes: companyIds, overdue, ...funding, netting, rates, exposureRoom: null };
  });
  const proposals: SolvedProposal[] = [];
  for (const question of questions) {
    const { network, companyCodes } = question;
    const answer = await answerQuestion(
      question,
      withTimeShare(options, network.amount.length, allInvoices),
      observers,
    );
    const limited = Uint8Array.from(companyCodes, (id) => Number(credit.file?.hasLimitInAnyCurrency(id) ?? false));
    const covers = coversOf(answer.positions, question);
    proposals.push({ ...answer, covers, unlimitedLoans: unlimitedLoansOf({ ...question, limited }, covers) });
  }
  return proposals;
}

export function limitsOf({ currency, companyIds }: NamedNetwork, credit: CreditPolicy): Float64Array | null {
  const fallback = { currency, defaultLimit: credit.defaultLimit };
  return limitsInForce(companyIds.length, fileLimitsOf(credit.file, companyIds, fallback), fallback);
}
