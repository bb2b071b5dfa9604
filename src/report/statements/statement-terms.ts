import type { Account, Transfer } from "../../domain/account.js";
import { rateTexts } from "../../domain/rates.js";
import type { ProposalHeading, StatementTerms } from "../../domain/report.js";
import { section } from "../blocks.js";
import { unbroken } from "../format.js";
import { type MarkupContent, markup } from "../markup.js";
import { phaseOf } from "../proposal-phase.js";
import { confirmationDay, referenceOf } from "./wording.js";

/** What holds for the listed invoices now. */
export function standingNotice(proposal: ProposalHeading, { objectionsUntil }: StatementTerms): MarkupContent {
  if (proposal.status === "published") {
    const deadline = objectionsUntil ? ` by ${objectionsUntil}` : " before it is confirmed";
    return markup`<p class="notice"><b>Do not pay or collect these invoices meanwhile.</b> They are reserved for this set-off. If one is wrong or is paid already, object${deadline}.</p>`;
  }
  if (proposal.status !== "confirmed") return null;
  return markup`<p class="notice"><b>The debts listed below are extinguished</b> by this set-off, each in the amount shown as settled. It was confirmed on ${confirmationDay(proposal)}.</p>`;
}

/** Who sends it, its dates, and the rates that bear on this company. */
export function particulars(proposal: ProposalHeading, account: Account, terms: StatementTerms): MarkupContent {
  const { rates, status } = proposal;
  const phase = phaseOf(status);
  const owedIn = [...account.paid, ...account.collected].flatMap(({ own }) => own?.currency ?? []);
  const used = rates ? rateTexts(rates, [...owedIn, account.transfer.currency]).join("; ") : "";
  return facts([
    ["Operator", terms.operator],
    ["Contact", terms.contact],
    ["Objections until", phase === "open" && terms.objectionsUntil],
    ["Settlement date", phase !== "void" && terms.settlementDate],
    [rates?.date ? `ECB rates of ${rates.date}` : "Rates", used],
  ]);
}

export function howToPay(proposal: ProposalHeading, transfer: Transfer, terms: StatementTerms): MarkupContent {
  const { kind, amount, currency } = transfer;
  const isConfirmed = proposal.status === "confirmed";
  if (kind === "payout" || (kind === "loan" && !isConfirmed)) return null;
  const account = terms.accountFor?.(transfer);
  const details = facts([
    ["Amount", unbroken(amount, currency)],
    ["To arrive by", kind === "pay_in" && terms.settlementDate],
    ["Account holder", account?.holder],
    ["IBAN", account?.iban],
    ["Account number", account?.number],
    ["BIC", account?.bic],
    ["Clearing code", account?.clearingCode],
    [
      "Reference",
      isConfirmed
        ? referenceOf(proposal, transfer)
        : `${referenceOf(proposal, transfer)}, unless the notice gives another`,
    ],
  ]);
  const when = isConfirmed
    ? "Quote the reference exactly."
    : "Do not pay yet: wait for the notice that the proposal is confirmed.";
  return section(kind, kind === "loan" ? "Repaying the loan" : "Paying in", markup`<p>${when}</p>${details}`);
}

function facts(list: readonly (readonly [name: string, value: string | false | null | undefined])[]): MarkupContent {
  const rows = list.flatMap(([name, value]) => (value ? markup`<dt>${name}</dt><dd><bdi>${value}</bdi></dd>` : []));
  return rows.length > 0 && markup`<dl class="facts">${rows}</dl>`;
}
