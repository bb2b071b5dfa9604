import { assert } from "../errors.js";
import type { Claim } from "./claim.js";
import type { Debt } from "./debts.js";
import { dateOf, type Judgement } from "./judge.js";
import {
  ceilingOf,
  type LatestListedBalance,
  listedBefore,
  type Reduction,
  shownBy,
  totalOf,
} from "./listed-balances.js";

export interface Payment {
  readonly amount: number;
  readonly paidOn: string | null;
  readonly batchId: number;
}

/** What has happened to a debt and its predecessors, in minor units. */
export interface DebtHistory {
  readonly settled: number;
  readonly payments: readonly Payment[];
  readonly listed: readonly LatestListedBalance[];
  /** If its amount is known only as a list's balance, the day of the first list that showed so much. */
  readonly amountAsOf?: string;
  /** The batch that first brought it. */
  readonly batchId: number;
  readonly isCancelled: boolean;
}

export interface Balance {
  readonly settled: number;
  readonly credited: number;
  /** What each of the history's payments takes off it. */
  readonly applied: readonly number[];
  /** Those that take nothing off, since the amount is what was left after them. */
  readonly beforeAmount: readonly Payment[];
  /** What a list shows to have been paid beyond that. */
  readonly paidByList: number;
  readonly open: number;
}

export interface CreditApplication<Of extends Claim> {
  readonly credit: Debt<Of>;
  readonly invoice: Debt<Of>;
  readonly amount: number;
}

export const NO_HISTORY: DebtHistory = { settled: 0, payments: [], listed: [], batchId: 0, isCancelled: false };

/**
 * What is open of each debt. Settlements count first. Credit notes and payments then count in the order in which they
 * became known, so a credit for an invoice that is already paid is a debt the other way.
 */
export function balancesOf<Of extends Claim>(
  { debts, namedBy }: Judgement<Of>,
  historyOf: (debt: Debt<Of>) => DebtHistory,
): { balances: Map<Debt<Of>, Balance>; applications: CreditApplication<Of>[] } {
  const credits = new Map<Debt, Reduction[]>();
  const roomIn = (debt: Debt<Of>, batchId: number): number => {
    const [amount, history] = [Math.abs(debt.lead.amount), historyOf(debt)];
    const before = paymentsBeforeAmount(amount, history);
    const paid = totalOf(history.payments.filter((payment) => payment.batchId < batchId && !before.includes(payment)));
    return Math.max(0, amount - history.settled - totalOf(credits.get(debt) ?? []) - paid);
  };
  // What a list has shown to be paid is not there to be credited.
  const listedRooms = (invoice: Debt<Of>, credit: Debt<Of>): number[] => {
    const [history, date] = [historyOf(invoice), dateOf(credit)];
    return history.listed.flatMap((listed) => {
      const earlierCredits = credits.get(invoice) ?? [];
      if (shownBy(listed.reporter, historyOf(credit).listed) > 0)
        return ceilingOf(listed, history.settled, reductionsOf(history.payments, earlierCredits));
      const before = date === null ? null : listedBefore(listed, date);
      if (date === null || before === null) return [];
      const paid = history.payments.filter(({ paidOn }) => paidOn !== null && paidOn < date);
      return ceilingOf(before, history.settled, reductionsOf(paid, earlierCredits));
    });
  };
  const applications: CreditApplication<Of>[] = [];
  for (const credit of inFixedOrder(debts.filter(({ claims }) => claims.some(({ corrects }) => corrects)))) {
    if (historyOf(credit).isCancelled) continue;
    for (const invoice of namedBy(credit)) {
      const batchId = Math.max(historyOf(credit).batchId, historyOf(invoice).batchId);
      const amount = Math.min(roomIn(credit, batchId), roomIn(invoice, batchId), ...listedRooms(invoice, credit));
      if (amount === 0) continue;
      applications.push({ credit, invoice, amount });
      credits.set(credit, [...(credits.get(credit) ?? []), { amount, date: dateOf(invoice) }]);
      credits.set(invoice, [
        ...(credits.get(invoice) ?? []),
        { amount, date: dateOf(credit), listed: historyOf(credit).listed },
      ]);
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

export function balanceOf(amount: number, history: DebtHistory, credits: readonly Reduction[] = []): Balance {
  const settled = Math.min(amount, history.settled);
  const credited = totalOf(credits);
  let left = amount - settled - credited;
  const beforeAmount = paymentsBeforeAmount(amount, history);
  const applied = history.payments.map((payment) => {
    const share = beforeAmount.includes(payment) ? 0 : Math.min(left, payment.amount);
    left -= share;
    return share;
  });
  const ceilings = history.listed.map((listed) => ceilingOf(listed, settled, reductionsOf(history.payments, credits)));
  const open = Math.min(left, ...ceilings);
  assert(Number.isSafeInteger(open) && open >= 0 && left <= amount, "no more is taken off a debt than is owed");
  return { settled, credited, applied, beforeAmount, paidByList: left - open, open };
}

function reductionsOf(payments: readonly Payment[], credits: readonly Reduction[]): Reduction[] {
  return [...payments.map(({ amount, paidOn }) => ({ amount, date: paidOn })), ...credits];
}

/** The payments that an invoice first seen in a list had already had. */
function paymentsBeforeAmount(amount: number, { amountAsOf, payments, listed, batchId }: DebtHistory): Payment[] {
  if (amountAsOf === undefined) return [];
  const before = payments.filter((payment) =>
    payment.paidOn ? payment.paidOn <= amountAsOf : payment.batchId < batchId,
  );
  // Just the listed amount may be a payment in full that was not booked yet, until a later list still shows the debt.
  const isInFull = totalOf(before) === amount && !listed.some(({ open, asOf }) => open > 0 && asOf > amountAsOf);
  return isInFull ? [] : before;
}
