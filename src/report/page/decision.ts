import { sumOf, transfersOfKind } from "../../domain/account.js";
import { scoreAt } from "../../domain/goal.js";
import { parseAmount } from "../../domain/money.js";
import { inclusionOf } from "../../domain/proposal.js";
import type { Report } from "../../domain/report.js";
import { type Figure, figures, warning } from "../blocks.js";
import { counted, countedCompanies, grouped, share, times, unbroken } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { masthead, phaseOf, voidNotice } from "../proposal-phase.js";

type ReportedProposal = Report["proposal"];

const UNLIMITED_NAMED_MAX = 50;

/** The top of the page: what is to be decided, how near the best possible it is, and what stands in its way. */
export function decision(report: Report): Markup {
  const { proposal, accounts } = report;
  const { currency, inclusion, amplification, financing, payIn, settlement, netting } = proposal;
  const [borrowers, payers, payees] = (["loan", "pay_in", "payout"] as const).map(
    (kind) => transfersOfKind(kind, accounts, currency).length,
  );
  const transfers = [
    !netting && counted(borrowers, "loan"),
    (netting || payers > 0) && counted(payers, "pay-in"),
    counted(payees, "payout"),
  ];
  const tiles: (Figure | false)[] = [
    !netting && ["Share of the debt", share(inclusion), `of ${grouped(proposal.total, currency)} ${currency} eligible`],
    netting
      ? ["Cancelled out", share(inclusionOf(settlement - payIn, settlement)), "needs no payment"]
      : [
          "Amplification",
          times(amplification),
          financing === 0n ? "nothing is lent" : `settled for each 1 ${currency} lent`,
        ],
    !netting && payIn > 0n && ["Paid in", unbroken(payIn, currency), "of companies' own cash"],
    ["Invoices", proposal.invoices.toLocaleString("en"), proposal.partial ? partsNote(report) : "each settled in full"],
    ["Companies", proposal.companies.toLocaleString("en"), transfers.filter(Boolean).join(", ")],
  ];
  const notices = [
    voidNotice(proposal),
    changeNotice(report),
    shortfallNotice(proposal),
    capNotice(proposal),
    unlimitedNotice(proposal),
  ];
  return markup`<header>
${masthead(netting ? "Netting report" : "Clearing report", proposal)}
${notices.map(warning)}
<h1>${netting ? nettingHeadline(proposal, payers) : headline(proposal, borrowers)}</h1>
<p class="lead">${netting ? "Each company pays or is paid only its net position." : proof(proposal)}${preferenceNote(proposal)}${conversionNote(proposal)}</p>
${settlement > 0n && figures(tiles.filter((tile) => tile !== false))}
</header>`;
}

function nettingHeadline({ status, currency, settlement, payIn }: ReportedProposal, payers: number): Markup {
  const debt = markup`<span class="settled">${unbroken(settlement, currency)}</span> of debt`;
  const verb = { open: "is", done: "was", void: "would have been" }[phaseOf(status)];
  const cash = markup`<span class="lent">${unbroken(payIn, currency)}</span> from ${countedCompanies(payers)}`;
  return markup`${debt} ${verb} settled with ${payIn === 0n ? "no payment at all" : cash}.`;
}

function conversionNote({ rates, currencies }: ReportedProposal): string {
  return rates ? ` Invoices in ${currencies.join(", ")} are cleared together, in ${rates.base}.` : "";
}

function capNotice({ exposureRoom, goalReached, currency }: ReportedProposal): string | null {
  if (exposureRoom === null) return null;
  const outcome = goalReached ? "" : " The inclusion asked for was not reached.";
  return `The cap on exposure left ${unbroken(exposureRoom, currency)} to lend, so that was the budget.${outcome}`;
}

function headline({ status, currency, settlement, financing }: ReportedProposal, borrowers: number): Markup {
  if (settlement === 0n) return markup`This proposal settles nothing and lends nothing.`;
  const debt = markup`<span class="settled">${unbroken(settlement, currency)}</span> of debt`;
  const loan = markup`<span class="lent">${unbroken(financing, currency)}</span> to ${countedCompanies(borrowers)}`;
  const [lending, free] = {
    open: [markup`Lend ${loan} and ${debt} is settled.`, markup`Lend nothing and ${debt} is settled.`],
    done: [markup`Lending ${loan} settled ${debt}.`, markup`${debt} was settled with nothing lent.`],
    void: [
      markup`Lending ${loan} would have settled ${debt}.`,
      markup`${debt} would have been settled with nothing lent.`,
    ],
  }[phaseOf(status)];
  return financing === 0n ? free : lending;
}

function proof({
  goal,
  goalReached,
  currency,
  total,
  settlement,
  financing,
  payIn,
  bound,
  gap,
}: ReportedProposal): Markup {
  const money = (minor: bigint): string => unbroken(minor, currency);
  if (total === 0n) return markup`No invoice was eligible.`;
  // Rounded up, so that the proof is never shown as tighter than it is.
  const distance = share(Math.ceil(gap * 1e4) / 1e4);
  if ("hurdle" in goal) {
    const score = scoreAt(goal, { settlement, financing });
    const within =
      goal.budget === undefined ? "" : ` within the budget of ${money(parseAmount(goal.budget, currency))}`;
    const scored = markup`The goal was to lend only where each unit settles at least ${goal.hurdle}. The settlement less ${goal.hurdle} times the financing is ${money(score)}, and no choice of invoices${within} could score`;
    if (gap === 0) return markup`${scored} more: this is the proven best.`;
    return markup`${scored} more than <b>${money(bound)}</b> (a gap of ${distance}).`;
  }
  if ("budget" in goal) {
    const choice = `Within the budget of ${money(parseAmount(goal.budget, currency))}, no choice of invoices could settle`;
    if (gap === 0) return markup`${choice} ${settlement === 0n ? "anything" : "more: this is the proven best"}.`;
    return markup`${choice} more than <b>${money(bound)}</b>: at most ${money(bound - settlement)} more than this (a gap of ${distance}).`;
  }
  if (settlement === 0n) return markup`The goal was to settle ${share(goal.inclusion)} of ${money(total)}.`;
  if (financing === 0n)
    return markup`${payIn === 0n ? "The debts cancel out exactly" : "Companies' own cash covers every shortfall"}, so no choice of invoices could need less.`;
  if (bound === 0n) return markup`No minimum was proven for this goal, so another choice of invoices may need less.`;
  const choice = `To settle ${goalReached ? `${share(goal.inclusion)} of the debt` : "this much"}, no choice of invoices could need less`;
  if (gap === 0) return markup`${choice}: this is the proven best.`;
  return markup`${choice} than <b>${money(bound)}</b>: at most ${money(financing - bound)} could be saved (a gap of ${distance}).`;
}

function preferenceNote({ preferenceCost, currency }: ReportedProposal): string {
  if (preferenceCost === null) return "";
  return ` The funder's preferences added ${preferenceCost > 0n ? unbroken(preferenceCost, currency) : "nothing"} to the financing.`;
}

function partsNote({ accounts }: Report): string {
  const parts = accounts.reduce((count, { paid }) => count + paid.filter(({ remaining }) => remaining > 0n).length, 0);
  return `${parts.toLocaleString("en")} settled in part`;
}

function shortfallNotice({ goal, goalReached, inclusion }: ReportedProposal): string | null {
  if (goalReached || !("inclusion" in goal)) return null;
  return `The goal of ${share(goal.inclusion)} was not reached within the credit limits. The most found is ${share(inclusion)}.`;
}

function unlimitedNotice({ unlimitedLoans: loans, currency }: ReportedProposal): string | null {
  if (loans.length === 0) return null;
  const named = loans.map(({ company, amount }) => `${company} (${grouped(amount, currency)})`);
  const more = named.splice(UNLIMITED_NAMED_MAX).length;
  const others = more > 0 ? ` and ${more.toLocaleString("en")} more` : "";
  return `${unbroken(sumOf(loans), currency)} is lent with no limit to companies that have a limit in another currency and none in ${currency}: ${named.join(", ")}${others}.`;
}

function changeNotice({ changedInvoices }: Report): string | null {
  if (changedInvoices === 0) return null;
  const have = changedInvoices === 1 ? "has" : "have";
  return `It cannot be confirmed as it stands: ${changedInvoices.toLocaleString("en")} of its invoices ${have} been paid, credited, disputed or otherwise changed since it was made.`;
}
