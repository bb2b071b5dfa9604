// When a loan comes back and what it costs. Days are counted as `dayOf` does, and amounts are minor units.

export interface LoanTerms {
  /** A loan is due after so many days, or in parts on the due dates of the invoices that its borrower paid. */
  readonly days: number | "invoices";
  /** Simple interest for a year, in millionths: 9% is 90,000. */
  readonly interest: bigint;
  /** Charged once on what is lent, in millionths. */
  readonly fee: bigint;
}

/** A part of a loan with one due date. */
export interface LoanPart {
  readonly dueDay: number;
  readonly principal: bigint;
  readonly interest: bigint;
}

/** An invoice that the borrower paid in the clearing. */
export interface PaidDebt {
  readonly dueDay: number;
  readonly amount: bigint;
}

/** Interest runs for the actual days over 365, also in a leap year. */
export const YEAR_DAYS = 365;
const MILLION = 1_000_000n;
const PER_PERCENT = 10_000;

/** `9%` in millionths. Null unless it is from 0% to 100%, with its sign and at most four decimals. */
export function parseRate(text: string): bigint | null {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d{1,4}))?\s*%$/.exec(text === "0" ? "0%" : text) ?? [];
  const rate = whole === undefined ? null : BigInt(whole + fraction.padEnd(4, "0"));
  return rate !== null && rate <= MILLION ? rate : null;
}

export function formatRate(rate: bigint): string {
  return `${Number(rate) / PER_PERCENT}%`;
}

/** 0.5% of 1,001.00 is 5.005, which rounds to 5.01. */
export function feeOn(principal: bigint, { fee }: LoanTerms): bigint {
  return roundedHalfUp(principal * fee, MILLION);
}

/**
 * A loan's parts, earliest first. By invoices, each due date takes its share of what the borrower paid: a loan of
 * 100.00 toward 600.00 due in March and 200.00 due in April comes back as 75.00 and 25.00. Interest is rounded half up
 * on each part: 1,000.00 at 9% for 45 days costs 11.10.
 */
export function partsOfLoan(
  principal: bigint,
  lentDay: number,
  paid: readonly PaidDebt[],
  terms: LoanTerms,
): LoanPart[] {
  const debts = terms.days === "invoices" ? paid : [{ dueDay: lentDay + terms.days, amount: principal }];
  const byDay = new Map<number, bigint>();
  for (const { dueDay, amount } of debts) byDay.set(dueDay, (byDay.get(dueDay) ?? 0n) + amount);
  const total = debts.reduce((sum, { amount }) => sum + amount, 0n);
  const parts: LoanPart[] = [];
  let [passed, repaid] = [0n, 0n];
  for (const [dueDay, amount] of [...byDay].sort(([one], [other]) => one - other)) {
    passed += amount;
    // Rounding the running sum makes the parts add up to the loan exactly.
    const part = (principal * passed) / total - repaid;
    repaid += part;
    const interest = roundedHalfUp(part * terms.interest * BigInt(dueDay - lentDay), MILLION * BigInt(YEAR_DAYS));
    if (part > 0n) parts.push({ dueDay, principal: part, interest });
  }
  return parts;
}

function roundedHalfUp(dividend: bigint, divisor: bigint): bigint {
  return (2n * dividend + divisor) / (2n * divisor);
}
