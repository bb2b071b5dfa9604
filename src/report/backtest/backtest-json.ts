import type { Backtest, BacktestReport } from "../../domain/backtest.js";
import { scoreAt } from "../../domain/goal.js";
import { formatRate, YEAR_DAYS } from "../../domain/loan-terms.js";
import { formatAmount } from "../../domain/money.js";
import { amplificationOf, inclusionOf } from "../../domain/proposal.js";

/** As scripts read it. */
export function backtestReportJson({ backtests, terms, assumed }: BacktestReport): object {
  return {
    backtests: backtests.map(backtestJson),
    terms: {
      loan_days: terms.loans.days,
      interest: formatRate(terms.loans.interest),
      day_count: `actual/${YEAR_DAYS}`,
      fee: formatRate(terms.loans.fee),
      term_days: terms.termDays,
      full_nights: terms.fullNights,
      max_exposure: terms.maxExposure ?? null,
    },
    assumptions: assumed.map((tally) => ({ ...tally, amount: formatAmount(tally.amount, tally.currency) })),
  };
}

function backtestJson(backtest: Backtest): object {
  const { goal, total, settlement, financing, interest, fees } = backtest;
  const { currency } = backtest.debts;
  const decimal = (minor: bigint): string => formatAmount(minor, currency);
  return {
    currency,
    goal,
    every: backtest.everyDays,
    total: decimal(total),
    settlement: decimal(settlement),
    financing: decimal(financing),
    inclusion: inclusionOf(settlement, total),
    amplification: amplificationOf(settlement, financing),
    score: "hurdle" in goal ? decimal(scoreAt(goal, backtest)) : null,
    invoices: backtest.invoices,
    peak_capital: decimal(backtest.peakCapital),
    mean_capital: decimal(backtest.meanCapital),
    days_sooner: backtest.daysSooner,
    companies: backtest.companies,
    companies_served: backtest.companiesServed,
    borrowers: backtest.borrowers,
    interest: decimal(interest),
    fees: decimal(fees),
    income: decimal(interest + fees),
    return_on_capital: backtest.returnOnCapital,
    return_on_peak: backtest.returnOnPeak,
    nights: backtest.nights.map((night) => ({
      night: night.date,
      open: decimal(night.open),
      settlement: decimal(night.settlement),
      financing: decimal(night.financing),
      capital: decimal(night.capital),
      invoices: night.invoices.length,
      gap: night.gap,
    })),
  };
}
