import type { Money } from "./money.js";
import { convert, type Rates } from "./rates.js";

/** How one company's net position is met. */
export interface Cover {
  /** In the proposal's currency, as are `loan` and `payIn`, which together make up a negative one. */
  readonly position: bigint;
  readonly loan: bigint;
  readonly payIn: bigint;
  /** The money that moves, in the company's settlement currency: its payout, or below zero its pay-in. */
  readonly transfer: Money;
}

export interface NamedCover extends Cover {
  readonly company: string;
}

/** What decides the covers of a network's companies. The arrays are by company index. */
export interface CoverTerms {
  readonly currency: string;
  readonly cash: Float64Array | null;
  readonly rates: Rates | null;
  /** Without them, money moves in the proposal's currency. */
  readonly settlementCurrencies?: readonly string[] | null;
}

/** Cash goes before any loan. */
export function coversOf(
  positions: BigInt64Array,
  { currency, cash, rates, settlementCurrencies }: CoverTerms,
): Cover[] {
  return Array.from(positions, (position, company) => {
    const shortfall = position < 0n ? -position : 0n;
    const available = cash?.[company] ?? 0;
    const payIn = shortfall <= available ? shortfall : BigInt(available);
    const moved = { amount: position > 0n ? position : -payIn, currency };
    const paidIn = settlementCurrencies?.[company] ?? currency;
    const transfer = rates ? { amount: convert(moved, paidIn, rates), currency: paidIn } : moved;
    return { position, loan: shortfall - payIn, payIn, transfer };
  });
}

/** One currency in the books of the centre, which is whoever takes the pay-ins and makes the payouts. */
export interface CentreLine {
  readonly currency: string;
  readonly payIns: bigint;
  /** Only the base currency has any. */
  readonly loans: bigint;
  readonly payouts: bigint;
  /** The payouts less the pay-ins and loans. Below zero the centre sells. */
  readonly buys: bigint;
  /** `buys` in the base currency. */
  readonly value: bigint;
}

export interface Centre {
  readonly lines: readonly CentreLine[];
  /** What brings the values to zero, in the base currency. Above zero the centre gains it. */
  readonly rounding: bigint;
}

export function centreOf(covers: readonly Cover[], rates: Rates): Centre {
  const currencies = new Set([rates.base, ...covers.map(({ transfer }) => transfer.currency)]);
  const lines = [...currencies].sort().map((currency) => {
    let [payIns, loans, payouts] = [0n, 0n, 0n];
    for (const { loan, transfer } of covers) {
      if (currency === rates.base) loans += loan;
      if (transfer.currency !== currency) continue;
      if (transfer.amount < 0n) payIns -= transfer.amount;
      else payouts += transfer.amount;
    }
    const buys = payouts - payIns - loans;
    return { currency, payIns, loans, payouts, buys, value: convert({ amount: buys, currency }, rates.base, rates) };
  });
  return { lines, rounding: lines.reduce((left, { value }) => left - value, 0n) };
}
