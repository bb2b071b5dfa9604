import { decodeCertificate, OVER_LIMIT } from "../../domain/certificate.js";
import { assert } from "../../domain/errors.js";
import { budgetIn, type Goal, HURDLE_PARTS, hurdlePartsIn, requiredSettlement, scoreAt } from "../../domain/goal.js";
import { parseAmount } from "../../domain/money.js";
import type { Network } from "../../domain/network.js";
import { amplificationOf, inclusionOf, type RecountedFigures } from "../../domain/proposal.js";
import { rejectUnless } from "./reject.js";
import { scoreCap } from "./score-cap.js";

/** An answer and the question it answers. */
export interface AnswerToVerify {
  readonly currency: string;
  readonly network: Network;
  readonly limits: Float64Array | null;
  /** By company index, in minor units: what it pays in itself before any loan, outside budget and limit. */
  readonly cash?: Float64Array | null;
  readonly goal: Goal;
  readonly partial: boolean;
  readonly settled: Float64Array;
  readonly certificate: Uint8Array;
}

type Count = Pick<
  RecountedFigures,
  "total" | "settlement" | "financing" | "payIn" | "invoices" | "companies" | "positions"
>;
type Bounds = Pick<RecountedFigures, "goalReached" | "bound" | "certifiedBound" | "gap">;

/** Recounts every figure in bigint and rechecks the bound, with none of the search's code. Throws on any fault. */
export function verify(claim: AnswerToVerify): RecountedFigures {
  const count = recount(claim);
  return {
    ...count,
    inclusion: inclusionOf(count.settlement, count.total),
    amplification: amplificationOf(count.settlement, count.financing),
    ...recheckBound(claim, count),
  };
}

function recount({ network, limits, cash, partial, settled }: AnswerToVerify): Count {
  rejectUnless(settled.length === network.amount.length, "it is for another network");
  const positions = new BigInt64Array(network.companyCount);
  const involved = new Uint8Array(network.companyCount);
  const count = { total: 0n, settlement: 0n, financing: 0n, payIn: 0n, invoices: 0, companies: 0, positions };
  settled.forEach((part, invoice) => {
    const amount = network.amount[invoice];
    count.total += BigInt(amount);
    if (part === 0) return;
    rejectUnless(Number.isInteger(part) && part > 0 && part <= amount, "it settles an amount that is not open");
    rejectUnless(partial || part === amount, "it settles part of an invoice");
    const paid = BigInt(part);
    count.settlement += paid;
    count.invoices++;
    positions[network.debtor[invoice]] -= paid;
    positions[network.creditor[invoice]] += paid;
    involved[network.debtor[invoice]] = 1;
    involved[network.creditor[invoice]] = 1;
  });
  positions.forEach((position, company) => {
    count.companies += involved[company];
    const offered = cash?.[company] ?? 0;
    rejectUnless(offered >= 0 && Math.floor(offered) === offered, "a company's cash is not a whole amount");
    if (position >= 0n) return;
    const payIn = -position <= offered ? -position : BigInt(offered);
    const loan = -position - payIn;
    count.payIn += payIn;
    count.financing += loan;
    rejectUnless(!limits || loan <= limits[company], "it lends a company more than its credit limit");
  });
  assert(positions.reduce((sum, position) => sum + position, 0n) === 0n, "net positions sum to zero");
  return count;
}

function recheckBound(claim: AnswerToVerify, { total, settlement, financing }: Count): Bounds {
  const { network, limits, goal, partial } = claim;
  const certificate = decodeCertificate(claim.certificate);
  rejectUnless(certificate.prices.length === network.amount.length, "its certificate is for another network");
  rejectUnless(certificate.reward > 0 && certificate.penalty >= 0, "its certificate has impossible weights");
  const holdsInPart = !certificate.ruledOut?.length && certificate.cases.every((step) => step > OVER_LIMIT);
  rejectUnless(!partial || holdsInPart, "its bound is for whole invoices");
  const cashOf = (company: number): number => claim.cash?.[company] ?? 0;
  const budget = budgetOfClaim(claim);
  const loanMax = certificate.ruledOut ? budget : null;
  const limitOf = (company: number): bigint | null => {
    const own = limits?.[company] ?? Infinity;
    return own === Infinity || (loanMax !== null && loanMax < own) ? loanMax : BigInt(own);
  };
  const cap = scoreCap(network, certificate, { budget, limitOf, cashOf });
  const [reward, penalty] = [BigInt(certificate.reward), BigInt(certificate.penalty)];
  const searched = certificate.searchedBound === null ? null : BigInt(certificate.searchedBound);

  if (!("inclusion" in goal)) {
    const financingMax = budget ?? total;
    rejectUnless(financing <= financingMax, "it exceeds the budget");
    // aΣ − bΦ ≤ cap, so a(Σ − KΦ) ≤ cap + (b − aK)Φ. The last term is highest at no financing, or at the most allowed.
    const parts = BigInt(HURDLE_PARTS);
    const beyondHurdle = parts * penalty - reward * hurdlePartsIn(goal);
    const scoreMax = (parts * cap + (beyondHurdle > 0n ? beyondHurdle * financingMax : 0n)) / (parts * reward);
    const certifiedBound = smaller(total, scoreMax);
    const bound = smaller(certifiedBound, searched ?? total);
    const score = scoreAt(goal, { settlement, financing });
    rejectUnless(score >= 0n, "its loans settle less than the hurdle asks");
    rejectUnless(score <= bound, "it settles more than its own bound allows");
    return { goalReached: true, bound, certifiedBound, gap: gapBetween(score, bound) };
  }
  const required = requiredSettlement(total, goal.inclusion);
  rejectUnless(settlement >= required || limits !== null, "it falls short of the inclusion");
  const excess = reward * smaller(required, settlement) - cap;
  const certifiedBound = excess > 0n && penalty > 0n ? (excess + penalty - 1n) / penalty : 0n;
  const bound = searched !== null && searched > certifiedBound ? searched : certifiedBound;
  rejectUnless(financing >= bound, "it needs less financing than its own bound allows");
  return { goalReached: settlement >= required, bound, certifiedBound, gap: gapBetween(bound, financing) };
}

export function budgetOfClaim({ goal, currency }: AnswerToVerify): bigint | null {
  const budget = budgetIn(goal);
  return budget === null ? null : parseAmount(budget, currency);
}

function smaller(left: bigint, right: bigint): bigint {
  return left < right ? left : right;
}

export function gapBetween(low: bigint, high: bigint): number {
  return high === 0n ? 0 : Number(high - low) / Number(high);
}
