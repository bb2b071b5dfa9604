import { locate } from "../../domain/admission/invoice-key.js";
import { ASSUMPTIONS, type Assumed } from "../../domain/backtest.js";
import { dayOf } from "../../domain/dates.js";
import type { NamedNetwork } from "../../domain/network.js";
import { type AppliedCredit, claimsByCurrency, type JudgedClaims, networkOf } from "../intake/networks-of-documents.js";

/** One currency's invoices and credit notes at their amounts as issued. The days are by invoice index. */
export interface DatedDebts extends NamedNetwork {
  readonly issueDay: Float64Array;
  readonly dueDay: Float64Array;
  /** When its creditor got the money with no clearing: the day of payment if that is known, or else the due date. */
  readonly paidDay: Float64Array;
  /** By invoice index. Each takes effect on its day, the first on which both documents exist. */
  readonly credits: readonly (AppliedCredit & { readonly day: number })[];
}

/** The first day on which the invoice is no longer open. */
export function closingDay({ dueDay, paidDay }: DatedDebts, invoice: number): number {
  return Math.min(dueDay[invoice], paidDay[invoice]);
}

export function datedDebtsOf(judged: JudgedClaims, termDays: number): { debts: DatedDebts[]; assumed: Assumed[] } {
  const { claims } = judged;
  // A night must not see a later credit note, so what those took off is put back. With no date it stays off.
  const issued = { ...judged, open: judged.open.slice() };
  for (const { credit, invoice, amount } of judged.credits) {
    if (claims[credit].issueDate === null || claims[invoice].issueDate === null) continue;
    issued.open[credit] += amount;
    issued.open[invoice] += amount;
  }
  const byCurrency = claimsByCurrency(issued);
  const debts = byCurrency.flatMap(([currency, all]) => {
    const indices = all.filter((index) => claims[index].issueDate !== null);
    return indices.length === 0 ? [] : withDays(currency, indices, issued, termDays);
  });
  const assumed = byCurrency.flatMap(([currency, all]) => assumedOf(currency, all, issued, termDays));
  return { debts, assumed };
}

function daysOf(
  { claims, dueDates, paidOn }: JudgedClaims,
  index: number,
  termDays: number,
): { issue: number; due: number; paid: number } {
  const [dueDate, paidDate] = [dueDates[index], paidOn.get(index)];
  const issue = dayOf(claims[index].issueDate as string);
  const due = dueDate === null ? issue + termDays : dayOf(dueDate);
  return { issue, due, paid: paidDate ? dayOf(paidDate) : due };
}

function withDays(currency: string, indices: readonly number[], issued: JudgedClaims, termDays: number): DatedDebts {
  const days = indices.map((index) => daysOf(issued, index, termDays));
  const places = new Map(indices.map((index, place) => [index, place]));
  const named = networkOf(currency, indices, issued);
  const credits = issued.credits.flatMap(({ amount, ...applied }) => {
    const [credit, invoice] = [places.get(applied.credit), places.get(applied.invoice)];
    if (credit === undefined || invoice === undefined) return [];
    return { credit, invoice, amount, day: Math.max(days[credit].issue, days[invoice].issue) };
  });
  return {
    ...named,
    issueDay: Float64Array.from(days, ({ issue }) => issue),
    dueDay: Float64Array.from(days, ({ due }) => due),
    paidDay: Float64Array.from(days, ({ paid }) => paid),
    credits,
  };
}

function assumedOf(currency: string, indices: readonly number[], issued: JudgedClaims, termDays: number): Assumed[] {
  const tallies = new Map<Assumed["kind"], Assumed>();
  for (const index of indices) {
    for (const kind of assumptionsAbout(issued, index, termDays)) {
      const tally = tallies.get(kind) ?? {
        kind,
        currency,
        invoices: 0,
        amount: 0n,
        first: locate(issued.claims[index]),
      };
      tallies.set(kind, { ...tally, invoices: tally.invoices + 1, amount: tally.amount + BigInt(issued.open[index]) });
    }
  }
  return Object.keys(ASSUMPTIONS).flatMap((kind) => tallies.get(kind as Assumed["kind"]) ?? []);
}

function assumptionsAbout(issued: JudgedClaims, index: number, termDays: number): Assumed["kind"][] {
  const { issueDate, amount } = issued.claims[index];
  if (issueDate === null) return ["no_issue_date"];
  const { issue, due, paid } = daysOf(issued, index, termDays);
  const kinds: Assumed["kind"][] = [];
  if (issued.dueDates[index] === null) kinds.push("no_due_date");
  if (due <= issue) kinds.push("due_before_issue");
  else if (paid <= issue) kinds.push("paid_before_issue");
  else if (paid < due) kinds.push("paid_early");
  else if (issued.paidOn.get(index) === null) kinds.push("paid_undated");
  if (amount < 0) kinds.push("credit_note");
  return kinds;
}
