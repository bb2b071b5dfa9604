import { requiredSettlement, scoreAt } from "../../domain/goal.js";
import type { RecountedFigures } from "../../domain/proposal.js";
import { rejectUnless } from "./reject.js";
import { type AnswerToVerify, budgetOfClaim, gapBetween } from "./verify.js";

const RETRIED_INVOICES_MAX = 20;

/**
 * The bound and gap of a kept proposal, as far as they can be rechecked. What its search established beyond the
 * certificate's prices is only that search's word: a tiny network is tried in full again, and on any other it is dropped.
 */
export function vouchedBound(
  claim: AnswerToVerify,
  figures: RecountedFigures,
): Pick<RecountedFigures, "bound" | "gap"> {
  const { bound, certifiedBound, gap, financing } = figures;
  if (bound === certifiedBound) return { bound, gap };
  if (claim.partial || claim.network.amount.length > RETRIED_INVOICES_MAX) {
    const certifiedGap =
      "inclusion" in claim.goal
        ? gapBetween(certifiedBound, financing)
        : gapBetween(scoreAt(claim.goal, figures), certifiedBound);
    return { bound: certifiedBound, gap: certifiedGap };
  }
  rejectUnless(!anySelection(claim, beats(claim, figures)), "another selection does better than its bound");
  return { bound, gap };
}

type Test = (settlement: number, financing: number) => boolean;

function beats(claim: AnswerToVerify, figures: RecountedFigures): Test {
  const { goal } = claim;
  const bound = Number(figures.bound);
  if (!("inclusion" in goal)) {
    const budget = Number(budgetOfClaim(claim) ?? figures.total);
    return (settlement, financing) =>
      financing <= budget &&
      settlement > bound &&
      scoreAt(goal, { settlement: BigInt(settlement), financing: BigInt(financing) }) > figures.bound;
  }
  const required = Math.min(Number(requiredSettlement(figures.total, goal.inclusion)), Number(figures.settlement));
  return (settlement, financing) => settlement >= required && financing < bound;
}

/** Whether a selection within the limits passes the test. No sum exceeds the network's total, so doubles are exact. */
function anySelection({ network, limits, cash }: AnswerToVerify, passes: Test): boolean {
  const { debtor, creditor, amount } = network;
  const shortfall = new Float64Array(network.companyCount);
  let [financing, overLimit] = [0, 0];
  const count = (company: number, sign: number): void => {
    const loan = Math.max(0, shortfall[company] - (cash?.[company] ?? 0));
    financing += sign * loan;
    if (limits && loan > limits[company]) overLimit += sign;
  };
  const charge = (company: number, paid: number): void => {
    count(company, -1);
    shortfall[company] += paid;
    count(company, 1);
  };
  const tryFrom = (invoice: number, settlement: number): boolean => {
    if (invoice === amount.length) return overLimit === 0 && passes(settlement, financing);
    if (tryFrom(invoice + 1, settlement)) return true;
    charge(creditor[invoice], -amount[invoice]);
    charge(debtor[invoice], amount[invoice]);
    const found = tryFrom(invoice + 1, settlement + amount[invoice]);
    charge(debtor[invoice], -amount[invoice]);
    charge(creditor[invoice], amount[invoice]);
    return found;
  };
  return tryFrom(0, 0);
}
