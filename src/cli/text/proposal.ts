import type { ProposalJson, StoredProposalJson } from "../../operations/views/proposal.js";
import { formatTable, indented } from "../output.js";
import { amplificationText, gapText, moneyText, percent, timeText } from "./figures.js";

const COMPANIES_SHOWN_MAX = 20;

export function storedProposalText(proposal: StoredProposalJson): string {
  const { id, currency, status, revises } = proposal;
  const origin = revises === null ? "" : `, in place of proposal ${revises}`;
  return `Proposal ${id} (${currency}, ${status}${proposal.pruned_at ? ", pruned" : ""}${origin})\n${proposalText(proposal)}`;
}

export function historyText({ history }: StoredProposalJson): string {
  const rows = history.map(({ status, changed_at, note }) => [status, timeText(changed_at), note ?? ""]);
  return indented(formatTable(["Status", "Since (UTC)", "Note"], rows));
}

export function proposalText(proposal: ProposalJson): string {
  return [
    ...(proposal.netting ? nettingParagraphs(proposal) : lendingParagraphs(proposal)),
    ...positionParagraphs(proposal),
  ].join("\n\n");
}

function lendingParagraphs(proposal: ProposalJson): string[] {
  const { currency, goal, settlement, financing, pay_in, preference_cost } = proposal;
  const money = (decimal: string): string => moneyText(decimal, currency);
  const facts = [
    ["Debt", money(proposal.total)],
    ["Settlement", `${money(settlement)} (inclusion ${percent(proposal.inclusion)})`],
    ["Financing", `${money(financing)} (amplification ${amplificationText(proposal.amplification)})`],
    ...(proposal.score
      ? [["Score", `${money(proposal.score)} (the settlement less ${goal.hurdle} times the financing)`]]
      : []),
    ...(Number(pay_in) > 0 ? [["Paid in", `${money(pay_in)} of companies' own cash`]] : []),
    ...ratesFact(proposal),
    ["Invoices", `${proposal.invoices.toLocaleString("en")}${proposal.partial ? ", some possibly in part" : ""}`],
    ["Companies", proposal.companies.toLocaleString("en")],
    ["Proof", proofText(proposal)],
    ...(preference_cost === null ? [] : [["Preferences", `cost ${money(preference_cost)} in financing`]]),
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
    goal.inclusion !== undefined && !proposal.goal_reached
      ? `\nThe inclusion of ${percent(goal.inclusion)} was NOT reached within the credit limits: this is the most found.`
      : "";
  return [
    `Lend ${Number(financing) === 0 ? "nothing" : money(financing)} and ${money(settlement)} of debt is settled.${missed}${cappedText(proposal)}`,
    factsText(facts),
    indented(formatTable(["Stage", "Inclusion", "Financing", "Amplification", "Time"], stages)),
    ...adviceText(proposal),
    ...(proposal.unlimited_loans.borrowers.length > 0 ? [unlimitedText(proposal)] : []),
  ];
}

function nettingParagraphs(proposal: ProposalJson): string[] {
  const { currency, settlement, pay_in } = proposal;
  const facts = [
    ...ratesFact(proposal),
    ["Invoices", proposal.invoices.toLocaleString("en")],
    ["Companies", proposal.companies.toLocaleString("en")],
  ];
  const moved = Number(pay_in) === 0 ? "nothing" : moneyText(pay_in, currency);
  return [`Net payers pay in ${moved} and ${moneyText(settlement, currency)} of debt is settled.`, factsText(facts)];
}

function factsText(facts: readonly string[][]): string {
  return facts.map(([name, value]) => `  ${name.padEnd(13)}${value}`).join("\n");
}

function ratesFact({ rates, currency }: ProposalJson): string[][] {
  const date = rates?.[0]?.quoted_on;
  return rates ? [["Currencies", `converted to ${currency}${date ? ` at the ECB's rates of ${date}` : ""}`]] : [];
}

function cappedText({ exposure_room, goal_reached, currency }: ProposalJson): string {
  if (exposure_room === undefined) return "";
  const outcome = goal_reached ? "" : " The inclusion was NOT reached.";
  return `\nThe cap on exposure left ${moneyText(exposure_room, currency)} to lend, so that was the budget.${outcome}`;
}

function proofText({ score_bound, settlement_bound, financing_bound = "", gap, currency }: ProposalJson): string {
  if (gap === 0) return "no choice does better";
  const claim = score_bound ? "scores more than" : settlement_bound ? "settles more than" : "needs less than";
  const bound = score_bound ?? settlement_bound ?? financing_bound;
  return `no choice ${claim} ${moneyText(bound, currency)} (gap ${gapText(gap)})`;
}

/** One paragraph on a wide gap and on what a larger budget would settle, or none. */
function adviceText({ wide_gap, score, settlement_bound, larger_budget: larger, currency }: ProposalJson): string[] {
  const better = score ? "scores much more" : settlement_bound ? "settles much more" : "needs much less financing";
  const lines = wide_gap
    ? [
        `The gap is wide: a choice that ${better} may exist, or the bound may be loose.`,
        "A longer search (--strategy best with --time-limit) may narrow it, and --partial has none.",
      ]
    : [];
  if (larger) {
    const [settlement, budget] = [larger.settlement, larger.budget].map((amount) => moneyText(amount, currency));
    lines.push(`The search saw a choice that settles ${settlement} with a budget of ${budget}.`);
  }
  return lines.length > 0 ? [lines.join("\n")] : [];
}

function unlimitedText({ unlimited_loans: { total, borrowers }, currency }: ProposalJson): string {
  const rows = borrowers.slice(0, COMPANIES_SHOWN_MAX).map(({ company, loan }) => [company, moneyText(loan, currency)]);
  const more = borrowers.length - rows.length;
  return [
    `${moneyText(total, currency)} is lent with NO LIMIT to companies that have a limit in another currency and none in ${currency}:`,
    indented(formatTable(["Company", "Loan"], rows)),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more (--json lists all)`] : []),
  ].join("\n");
}

/** The largest positions, and across currencies the centre's. */
function positionParagraphs({ currency, netting, positions = [], centre }: ProposalJson): string[] {
  if (positions.length === 0) return [];
  const size = ({ net_position }: (typeof positions)[number]): number => Math.abs(Number(net_position));
  const largest = positions.toSorted((one, other) => size(other) - size(one)).slice(0, COMPANIES_SHOWN_MAX);
  const rows = largest.map(({ company, net_position, loan, transfer, settlement_currency }) => [
    company,
    moneyText(net_position, currency),
    ...(netting ? [] : [bySign(loan, currency)[0]]),
    ...bySign(transfer, settlement_currency).reverse(),
  ]);
  const more = positions.length - largest.length;
  const table =
    formatTable(["Company", "Net position", ...(netting ? [] : ["Borrows"]), "Pays in", "Is paid"], rows) +
    (more > 0 ? `\nand ${more.toLocaleString("en")} more (--json lists all)` : "");
  if (!centre) return [indented(table)];
  const lines = centre.currencies.map((line) => [
    line.currency,
    ...bySign(line.buys, line.currency),
    moneyText(line.value, currency),
  ]);
  const rounding = ["rounding", "", "", moneyText(centre.rounding, currency)];
  return [table, formatTable(["The centre", "Buys", "Sells", "Value"], [...lines, rounding])].map(indented);
}

/** Two cells: the amount is in the first if it is above zero, and in the second, without its sign, if below. */
function bySign(decimal: string, currency: string): string[] {
  const text = moneyText(decimal.replace("-", ""), currency);
  return [Number(decimal) > 0 ? text : "", Number(decimal) < 0 ? text : ""];
}
