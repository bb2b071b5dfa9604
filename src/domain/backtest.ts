import type { Goal } from "./goal.js";
import type { LoanTerms } from "./loan-terms.js";
import type { NamedNetwork } from "./network.js";

/** A goal, and the days from one night to the next. */
export interface NightlyPolicy {
  readonly goal: Goal;
  readonly everyDays: number;
}

/** What one night did. Amounts are minor units. */
export interface ReplayedNight {
  readonly date: string;
  /** What it could choose from. */
  readonly open: bigint;
  readonly settlement: bigint;
  readonly financing: bigint;
  /** The loans outstanding after it. */
  readonly capital: bigint;
  readonly gap: number;
  /** The invoices that it settled, by index, and how much of each. */
  readonly invoices: Int32Array;
  readonly amounts: Float64Array;
}

/** One policy, replayed on one currency's invoices. docs/guides/funder/backtest.md defines each figure. */
export interface Backtest extends NightlyPolicy {
  readonly debts: NamedNetwork;
  readonly nights: readonly ReplayedNight[];
  readonly total: bigint;
  readonly settlement: bigint;
  readonly financing: bigint;
  readonly invoices: number;
  /** The loans outstanding at the end of each day, from the first night to the last. */
  readonly dailyCapital: readonly bigint[];
  readonly peakCapital: bigint;
  readonly meanCapital: bigint;
  readonly daysSooner: number | null;
  readonly companies: number;
  readonly companiesServed: number;
  readonly borrowers: number;
  readonly interest: bigint;
  readonly fees: bigint;
  /** For a year. Null when nothing was lent. */
  readonly returnOnCapital: number | null;
  readonly returnOnPeak: number | null;
}

/** What a backtest does with the invoices that do not say all that it needs. */
export const ASSUMPTIONS = {
  no_issue_date: "no issue date, so left out",
  no_due_date: "no due date, so due after the stated term",
  due_before_issue: "due on or before the day of issue, so never open",
  paid_before_issue: "paid on or before the day of issue, so never open",
  paid_early: "paid before the due date, so open only until then",
  paid_undated: "paid on a day that is not given, so open until due",
  credit_note: "a credit note, so from its own date it lowers the invoices that it names, and the rest is owed back",
} as const;

/** The invoices of one currency to which an assumption applied. */
export interface Assumed {
  readonly kind: keyof typeof ASSUMPTIONS;
  readonly currency: string;
  readonly invoices: number;
  readonly amount: bigint;
  /** The file and place of the first. */
  readonly first: string;
}

/** What holds for every policy that is compared. */
export interface BacktestTerms {
  readonly loans: LoanTerms;
  /** An invoice with no due date is due this long after its issue. */
  readonly termDays: number;
  /** So many nights get the search of a run, and later ones a quick search. Null is all of them. */
  readonly fullNights: number | null;
  /** A plain decimal. */
  readonly maxExposure?: string;
  /** The first night, and the last day on which there may be one. By default they span the dates of issue. */
  readonly from?: string;
  readonly until?: string;
}

export interface BacktestReport {
  readonly terms: BacktestTerms;
  /** For each currency, each policy. */
  readonly backtests: readonly Backtest[];
  readonly assumed: readonly Assumed[];
}

/** `hurdle 2.5, every 7 days`. */
export function policyName({ goal, everyDays }: NightlyPolicy): string {
  return `${goalName(goal)}, ${intervalName(everyDays)}`;
}

export function goalName(goal: Goal): string {
  return Object.entries(goal)
    .map(([kind, value]) => `${kind} ${value}`)
    .join(", ");
}

export function intervalName(everyDays: number): string {
  return everyDays === 1 ? "every night" : `every ${everyDays} days`;
}
