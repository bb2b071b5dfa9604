import { sumOf } from "../domain/account.js";
import { type UnlimitedLoan, unlimitedLoansRecord } from "../domain/credit-limits.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import type { Answer } from "../domain/proposal.js";
import type { Rates } from "../domain/rates.js";
import { formatTable } from "./output.js";
import { wideGapJson, wideGapText } from "./wide-gap-output.js";

/** All that is printed of a proposal, fresh or stored. */
export interface ProposalSummary extends Omit<Answer, "settled" | "certificate" | "positions"> {
  readonly unlimitedLoans: readonly UnlimitedLoan[];
}

const BORROWERS_SHOWN_MAX = 20;

export function proposalJson(proposal: ProposalSummary): Record<string, unknown> {
  const { currency, goal, inclusion, amplification, invoices, companies, strategy, seed, seconds, gap } = proposal;
  const money = (minor: bigint): string => formatAmount(minor, currency);
  return {
    currency,
    total: money(proposal.total),
    settlement: money(proposal.settlement),
    financing: money(proposal.financing),
    pay_in: money(proposal.payIn),
    inclusion,
    amplification,
    invoices,
    companies,
    strategy,
    seed,
    seconds,
    gap,
    ["budget" in goal ? "settlement_bound" : "financing_bound"]: money(proposal.bound),
    certified_bound: money(proposal.certifiedBound),
    ...wideGapJson(proposal),
    goal,
    goal_reached: proposal.goalReached,
    partial: proposal.partial,
    netting: proposal.netting,
    ...(proposal.exposureRoom !== null && { exposure_room: money(proposal.exposureRoom) }),
    ...(proposal.rates && { rates: ratesJson(proposal.rates) }),
    preference_cost: proposal.preferenceCost === null ? null : money(proposal.preferenceCost),
    unlimited_loans: unlimitedLoansRecord(proposal.unlimitedLoans, currency),
    stages: proposal.stages.map((stage) => ({
      stage: stage.stage,
      settlement: money(stage.settlement),
      financing: money(stage.financing),
      inclusion: stage.inclusion,
      amplification: stage.amplification,
      seconds: stage.seconds,
    })),
  };
}

function ratesJson({ date, byCurrency }: Rates): object[] {
  return Object.entries(byCurrency).map(([currency, { units, baseUnits }]) => ({
    currency,
    units,
    base_units: baseUnits,
    quoted_on: date,
  }));
}

export function proposalText(proposal: ProposalSummary): string {
  if (proposal.netting) return nettingText(proposal);
  const { currency, goal, settlement, financing, preferenceCost } = proposal;
  const money = (minor: bigint): string => displayAmount(minor, currency);
  const facts = [
    ["Debt", money(proposal.total)],
    ["Settlement", `${money(settlement)} (inclusion ${percent(proposal.inclusion)})`],
    ["Financing", `${money(financing)} (amplification ${amplificationText(proposal.amplification)})`],
    ...(proposal.payIn > 0n ? [["Paid in", `${money(proposal.payIn)} of companies' own cash`]] : []),
    ...ratesFact(proposal),
    ["Invoices", `${proposal.invoices.toLocaleString("en")}${proposal.partial ? ", some possibly in part" : ""}`],
    ["Companies", proposal.companies.toLocaleString("en")],
    ["Proof", proofText(proposal)],
    ...(preferenceCost === null ? [] : [["Preferences", `cost ${money(preferenceCost)} in financing`]]),
    ["Search", `${proposal.strategy}, seed ${proposal.seed}, ${proposal.seconds.toFixed(1)} s`],
  ];
  const stages = proposal.stages.map((stage) => [
    stage.stage,
    percent(stage.inclusion),
    money(stage.financing),
    amplificationText(stage.amplification),
    `${stage.seconds.toFixed(1)} s`,
  ]);
  const missed =
    "inclusion" in goal && !proposal.goalReached
      ? `\nThe inclusion of ${percent(goal.inclusion)} was NOT reached within the credit limits: this is the most found.`
      : "";
  return [
    `Lend ${financing === 0n ? "nothing" : money(financing)} and ${money(settlement)} of debt is settled.${missed}${cappedText(proposal)}`,
    factsText(facts),
    formatTable(["Stage", "Inclusion", "Financing", "Amplification", "Time"], stages).replace(/^/gm, "  "),
    ...wideGapText(proposal),
    ...(proposal.unlimitedLoans.length > 0 ? [unlimitedText(proposal)] : []),
  ].join("\n\n");
}

function nettingText(proposal: ProposalSummary): string {
  const [settled, moved] = [proposal.settlement, proposal.payIn].map((amount) =>
    displayAmount(amount, proposal.currency),
  );
  const facts = [
    ...ratesFact(proposal),
    ["Invoices", proposal.invoices.toLocaleString("en")],
    ["Companies", proposal.companies.toLocaleString("en")],
  ];
  return `Net payers pay in ${proposal.payIn === 0n ? "nothing" : moved} and ${settled} of debt is settled.\n\n${factsText(facts)}`;
}

function factsText(facts: readonly string[][]): string {
  return facts.map(([name, value]) => `  ${name.padEnd(13)}${value}`).join("\n");
}

function ratesFact({ rates }: ProposalSummary): string[][] {
  return rates
    ? [["Currencies", `converted to ${rates.base}${rates.date ? ` at the ECB's rates of ${rates.date}` : ""}`]]
    : [];
}

function cappedText({ exposureRoom, goalReached, currency }: ProposalSummary): string {
  if (exposureRoom === null) return "";
  const outcome = goalReached ? "" : " The inclusion was NOT reached.";
  return `\nThe cap on exposure left ${displayAmount(exposureRoom, currency)} to lend, so that was the budget.${outcome}`;
}

function unlimitedText({ unlimitedLoans: loans, currency }: ProposalSummary): string {
  const rows = loans
    .slice(0, BORROWERS_SHOWN_MAX)
    .map(({ company, amount }) => [company, displayAmount(amount, currency)]);
  const more = loans.length - rows.length;
  return [
    `${displayAmount(sumOf(loans), currency)} is lent with NO LIMIT to companies that have a limit in another currency and none in ${currency}:`,
    formatTable(["Company", "Loan"], rows).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more (--json lists all)`] : []),
  ].join("\n");
}

function proofText({ goal, bound, gap, currency }: ProposalSummary): string {
  if (gap === 0) return "no choice does better";
  const claim = "budget" in goal ? "settles more than" : "needs less than";
  // Rounded up, so that a gap is never shown as none.
  return `no choice ${claim} ${displayAmount(bound, currency)} (gap ${percent(Math.ceil(gap * 1e4) / 1e4)})`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

export function amplificationText(amplification: number | null): string {
  return amplification === null ? "∞" : amplification.toFixed(2);
}
