import type { Account, Transfer } from "../../domain/account.js";
import { paymentReference } from "../../domain/payment-reference.js";
import type { ProposalHeading } from "../../domain/report.js";
import { unbroken } from "../format.js";
import { type ProposalPhase, phaseOf } from "../proposal-phase.js";

type PositionKind = "loan" | "payIn" | "both" | "payout" | "even";

const IF_CONFIRMED = "If this proposal is confirmed, the amounts below";
const SETTLED = "The amounts below are settled: do not pay or collect them again.";
const NOT_SETTLED = "The amounts below were not settled by this proposal.";

/** LOAN stands for the company's loan, and MONEY for its pay-in or payout. */
const OUTCOMES: Record<ProposalPhase, Record<PositionKind, string>> = {
  open: {
    loan: `${IF_CONFIRMED} are settled and the company owes the funder a loan of LOAN.`,
    payIn: `${IF_CONFIRMED} are settled and the company pays in MONEY.`,
    both: `${IF_CONFIRMED} are settled, and the company pays in MONEY and owes the funder a loan of LOAN.`,
    payout: `${IF_CONFIRMED} are settled and the company is paid MONEY.`,
    even: `${IF_CONFIRMED} cancel out exactly: the company pays nothing and is paid nothing.`,
  },
  done: {
    loan: `${SETTLED} The funder lent the company LOAN for this.`,
    payIn: `${SETTLED} The company's pay-in is MONEY.`,
    both: `${SETTLED} The company's pay-in is MONEY, and the funder lent it LOAN.`,
    payout: `${SETTLED} The company's payout is MONEY.`,
    even: `${SETTLED} The company pays nothing and is paid nothing.`,
  },
  void: {
    loan: `${NOT_SETTLED} It would have meant a loan of LOAN.`,
    payIn: `${NOT_SETTLED} It would have meant a pay-in of MONEY.`,
    both: `${NOT_SETTLED} It would have meant a pay-in of MONEY and a loan of LOAN.`,
    payout: `${NOT_SETTLED} It would have meant a payout of MONEY.`,
    even: `${NOT_SETTLED} They would have cancelled out exactly.`,
  },
};

/** What a company is told of its net position. */
export function outcomeText({ status, currency }: ProposalHeading, account: Account): string {
  const { amount, currency: paidIn } = account.transfer;
  return OUTCOMES[phaseOf(status)][outcomeOf(account)]
    .replace("LOAN", unbroken(account.loan, currency))
    .replace("MONEY", unbroken(amount < 0n ? -amount : amount, paidIn));
}

function outcomeOf({ position, loan, payIn }: Account): PositionKind {
  if (position >= 0n) return position === 0n ? "even" : "payout";
  if (payIn === 0n) return "loan";
  return loan === 0n ? "payIn" : "both";
}

/** Only a confirmed proposal issues notices, and one that is reversed takes them back by the same number. */
export function noticeNumber({ id, status }: ProposalHeading, { serial }: Account): string | null {
  return status === "confirmed" || status === "reversed" ? `${id}/${serial}` : null;
}

export function confirmationDay({ history }: ProposalHeading): string | null {
  const confirmation = history.find(({ status }) => status === "confirmed");
  return confirmation?.changedAt.toISOString().slice(0, 10) ?? null;
}

/** What a pay-in or the repayment of a loan must quote. */
export function referenceOf({ id }: ProposalHeading, { kind, account: { companyId } }: Transfer): string | null {
  return kind === "payout"
    ? null
    : paymentReference({ kind: kind === "loan" ? "loan" : "pay-in", proposalId: id, companyId });
}
