import { assert } from "../errors.js";
import type { Claim } from "./claim.js";
import type { Debt } from "./debts.js";
import { dateOf, type Judgement } from "./judge.js";

export interface Payment {
  readonly amount: number;
  readonly paidOn: string | null;
  readonly batchId: number;
}

/** What one company's latest open-items list says of a debt. */
export interface ListedBalance {
  readonly open: number;
  readonly asOf: string;
  /** What had been settled of the debt when the list was read. */
  readonly settledThen: number;
}

/** What has happened to a debt and its predecessors, in minor units. */
export interface History {
  readonly settled: number;
  readonly payments: readonly Payment[];
  readonly listed: readonly ListedBalance[];
  /** The batch that first brought it. */
  readonly batchId: number;
  readonly isCancelled: boolean;
}

export interface Balance {
  readonly settled: number;
  readonly credited: number;
  /** What each of the history's payments takes off it. */
  readonly applied: readonly number[];
  /** What a list shows to have been paid beyond that. */
  readonly paidByList: number;
  readonly open: number;
}

export interface CreditApplication<Of extends Claim> {
  readonly credit: Debt<Of>;
  readonly invoice: Debt<Of>;
  readonly amount: number;
}

export const NO_HISTORY: History = { settled: 0, payments: [], listed: [], batchId: 0, isCancelled: false };

/**
 * What is open of each debt. Settlements count first. Credit notes and payments then count in the order in which they
 * became known, so a credit for an invoice that is already paid is a debt the other way.
 */
export function balancesOf<Of extends Claim>(
  { debts, namedBy }: Judgement<Of>,
  historyOf: (debt: Debt<Of>) => History,
): { balances: Map<Debt<Of>, Balance>; applications: CreditApplication<Of>[] } {
  const credits = new Map<Debt, { amount: number; date: string | null }[]>();
  const roomIn = (debt: Debt<Of>, batchId: number): number => {
    const { settled, payments } = historyOf(debt);
    const paid = totalOf(payments.filter((payment) => payment.batchId < batchId));
    return Math.max(0, Math.abs(debt.lead.amount) - settled - totalOf(credits.get(debt) ?? []) - paid);
  };
  const applications: CreditApplication<Of>[] = [];
  for (const credit of inFixedOrder(debts.filter(({ claims }) => claims.some(({ corrects }) => corrects)))) {
    if (historyOf(credit).isCancelled) continue;
    for (const invoice of namedBy(credit)) {
      const batchId = Math.max(historyOf(credit).batchId, historyOf(invoice).batchId);
      const amount = Math.min(roomIn(credit, batchId), roomIn(invoice, batchId));
      if (amount === 0) continue;
      applications.push({ credit, invoice, amount });
      credits.set(credit, [...(credits.get(credit) ?? []), { amount, date: dateOf(invoice) }]);
      credits.set(invoice, [...(credits.get(invoice) ?? []), { amount, date: dateOf(credit) }]);
    }
  }
  const balances = debts.map(
    (debt) => [debt, balanceOf(Math.abs(debt.lead.amount), historyOf(debt), credits.get(debt))] as const,
  );
  return { balances: new Map(balances), applications };
}

/** Where two credit notes compete for an invoice, the order in which they were read must not decide. */
function inFixedOrder<Of extends Claim>(credits: readonly Debt<Of>[]): Debt<Of>[] {
  const rankOf = (debt: Debt): string =>
    [dateOf(debt), debt.claims.map(({ number }) => number).sort()[0], Math.abs(debt.lead.amount)].join("\0");
  const ranked = credits.map((credit) => ({ credit, rank: rankOf(credit) }));
  return ranked.sort((one, other) => (one.rank < other.rank ? -1 : 1)).map(({ credit }) => credit);
}

export function balanceOf(
  amount: number,
  history: History,
  credits: readonly { amount: number; date: string | null }[] = [],
): Balance {
  const settled = Math.min(amount, history.settled);
  const credited = totalOf(credits);
  let left = amount - settled - credited;
  const applied = history.payments.map((payment) => {
    const share = Math.min(left, payment.amount);
    left -= share;
    return share;
  });
  // A list already allows for what happened up to its day, so only what came after lowers its figure.
  const ceilings = history.listed.map(({ open, asOf, settledThen }) => {
    const paidSince = totalOf(history.payments.filter(({ paidOn }) => paidOn !== null && paidOn > asOf));
    const creditedSince = totalOf(credits.filter(({ date }) => date !== null && date > asOf));
    return Math.max(0, open - (settled - settledThen) - paidSince - creditedSince);
  });
  const open = Math.min(left, ...ceilings);
  assert(Number.isSafeInteger(open) && open >= 0 && left <= amount, "no more is taken off a debt than is owed");
  return { settled, credited, applied, paidByList: left - open, open };
}

function totalOf(items: readonly { readonly amount: number }[]): number {
  return items.reduce((sum, { amount }) => sum + amount, 0);
}
