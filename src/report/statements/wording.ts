import type { ProposalPhase } from "../proposal-phase.js";

/** What a company is told, by its net position. AMOUNT stands for its loan or payout. */
export type Outcomes = Readonly<Record<"loan" | "payout" | "even", string>>;

export const OUTCOMES: Record<ProposalPhase, Outcomes> = {
  open: {
    loan: "If this proposal is confirmed, the amounts below are settled and the company owes the funder a loan of AMOUNT.",
    payout: "If this proposal is confirmed, the amounts below are settled and the funder pays the company AMOUNT.",
    even: "If this proposal is confirmed, the amounts below cancel out exactly: there is no loan and no payout.",
  },
  done: {
    loan: "The amounts below are settled: do not pay or collect them again. The funder lent the company AMOUNT for this.",
    payout: "The amounts below are settled: do not pay or collect them again. The company's payout is AMOUNT.",
    even: "The amounts below are settled: do not pay or collect them again. There is no loan and no payout.",
  },
  void: {
    loan: "The amounts below were not settled by this proposal. It would have meant a loan of AMOUNT.",
    payout: "The amounts below were not settled by this proposal. It would have meant a payout of AMOUNT.",
    even: "The amounts below were not settled by this proposal. They would have cancelled out exactly.",
  },
};

export function outcomeOf(position: bigint): keyof Outcomes {
  if (position === 0n) return "even";
  return position < 0n ? "loan" : "payout";
}
