import { z } from "../../app/zod.js";
import { type Centre, centreOf, type NamedCover } from "../../domain/cover.js";
import { type UnlimitedLoan, unlimitedLoansRecord } from "../../domain/credit-limits.js";
import { scoreAt } from "../../domain/goal.js";
import { formatAmount } from "../../domain/money.js";
import type { Answer } from "../../domain/proposal.js";
import { PROPOSAL_STATUSES, type StoredProposal } from "../../domain/stored-proposal.js";
import { hasWideGap, largerBudgetOf } from "../../domain/wide-gap.js";
import { amount, count, flag, id, type JsonOf, maybeText, text, time } from "../fields.js";

const ratios = { inclusion: z.number(), amplification: z.number().nullable().describe("Null when nothing is lent.") };

const CENTRE = z.object({
  currencies: z.array(
    z.object({ currency: text, pay_ins: amount, loans: amount, payouts: amount, buys: amount, value: amount }),
  ),
  rounding: amount,
});

const PROPOSAL = z.object({
  currency: text,
  total: amount,
  settlement: amount,
  financing: amount,
  pay_in: amount,
  ...ratios,
  invoices: count,
  companies: count,
  strategy: text,
  seed: count,
  seconds: z.number(),
  gap: z.number(),
  financing_bound: amount.optional().describe("Under an inclusion: no choice needs less."),
  settlement_bound: amount.optional().describe("Under a budget: no choice settles more."),
  score: amount.optional().describe("Under a hurdle: the settlement, less the hurdle times the financing."),
  score_bound: amount.optional().describe("Under a hurdle: no choice scores more."),
  certified_bound: amount,
  wide_gap: flag,
  larger_budget: z.object({ budget: amount, settlement: amount }).nullable(),
  goal: z.object({ inclusion: z.number().optional(), budget: amount.optional(), hurdle: z.number().optional() }),
  goal_reached: flag,
  partial: flag,
  netting: flag,
  exposure_room: amount.optional(),
  rates: z.array(z.object({ currency: text, units: text, base_units: text, quoted_on: maybeText })).optional(),
  preference_cost: amount.nullable(),
  unlimited_loans: z.object({ total: amount, borrowers: z.array(z.object({ company: text, loan: amount })) }),
  stages: z.array(z.object({ stage: text, settlement: amount, financing: amount, ...ratios, seconds: z.number() })),
  positions: z
    .array(
      z.object({
        company: text,
        net_position: amount,
        loan: amount,
        pay_in: amount,
        settlement_currency: text,
        transfer: amount,
      }),
    )
    .optional()
    .describe("Where companies pay in or currencies are converted, after a run and when one proposal is shown."),
  centre: CENTRE.optional(),
});

const status = z.enum(PROPOSAL_STATUSES);

export const STORED_PROPOSAL = z.object({
  ...{ id, status, run_id: id, revises: id.nullable(), created_at: time, pruned_at: time.nullable() },
  ...PROPOSAL.shape,
  history: z.array(z.object({ status, changed_at: time, note: maybeText })),
});

export type ProposalJson = JsonOf<typeof PROPOSAL>;
export type StoredProposalJson = JsonOf<typeof STORED_PROPOSAL>;

/** All that is shown of a proposal, fresh or stored. */
export interface ProposalSummary extends Omit<Answer, "settled" | "certificate" | "positions"> {
  readonly unlimitedLoans: readonly UnlimitedLoan[];
}

export function proposalJson(proposal: ProposalSummary, covers: readonly NamedCover[] | null = null): ProposalJson {
  const { currency, goal, rates, inclusion, amplification, invoices, companies, strategy, seed, seconds, gap } =
    proposal;
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const better = largerBudgetOf(proposal);
  return {
    currency,
    total: money(proposal.total),
    settlement: money(proposal.settlement),
    financing: money(proposal.financing),
    pay_in: money(proposal.payIn),
    ...{ inclusion, amplification, invoices, companies, strategy, seed, seconds, gap },
    ...("hurdle" in goal
      ? { score: money(scoreAt(goal, proposal)), score_bound: money(proposal.bound) }
      : { ["budget" in goal ? "settlement_bound" : "financing_bound"]: money(proposal.bound) }),
    certified_bound: money(proposal.certifiedBound),
    wide_gap: hasWideGap(proposal),
    larger_budget: better ? { budget: money(better.financing), settlement: money(better.settlement) } : null,
    goal,
    goal_reached: proposal.goalReached,
    partial: proposal.partial,
    netting: proposal.netting,
    ...(proposal.exposureRoom !== null && { exposure_room: money(proposal.exposureRoom) }),
    ...(rates && {
      rates: Object.entries(rates.byCurrency).map(([currency, { units, baseUnits }]) => ({
        ...{ currency, units },
        ...{ base_units: baseUnits, quoted_on: rates.date },
      })),
    }),
    preference_cost: proposal.preferenceCost === null ? null : money(proposal.preferenceCost),
    unlimited_loans: unlimitedLoansRecord(proposal.unlimitedLoans, currency),
    stages: proposal.stages.map(({ stage, settlement, financing, inclusion, amplification, seconds }) => ({
      ...{ stage, settlement: money(settlement), financing: money(financing) },
      ...{ inclusion, amplification, seconds },
    })),
    ...(covers && {
      positions: covers.map(({ company, position, loan, payIn, transfer }) => ({
        ...{ company, net_position: money(position), loan: money(loan), pay_in: money(payIn) },
        ...{ settlement_currency: transfer.currency, transfer: formatAmount(transfer.amount, transfer.currency) },
      })),
    }),
    ...(covers && rates && { centre: centreJson(centreOf(covers, rates), currency) }),
  };
}

function centreJson({ lines, rounding }: Centre, base: string): JsonOf<typeof CENTRE> {
  const currencies = lines.map(({ currency, payIns, loans, payouts, buys, value }) => {
    const money = (minor: bigint): string => formatAmount(minor, currency);
    const amounts = { pay_ins: money(payIns), loans: money(loans), payouts: money(payouts), buys: money(buys) };
    return { currency, ...amounts, value: formatAmount(value, base) };
  });
  return { currencies, rounding: formatAmount(rounding, base) };
}

export function storedProposalJson(
  proposal: StoredProposal,
  covers: readonly NamedCover[] | null = null,
): StoredProposalJson {
  const { id, status, runId, revises, createdAt, prunedAt, history } = proposal;
  return {
    ...{
      id,
      status,
      run_id: runId,
      revises,
      created_at: createdAt.toISOString(),
      pruned_at: prunedAt?.toISOString() ?? null,
    },
    ...proposalJson(proposal, covers),
    history: history.map(({ status, changedAt, note }) => ({ status, changed_at: changedAt.toISOString(), note })),
  };
}
