// What the page and the command's text both say of a backtest.
import { ASSUMPTIONS, type Assumed, type Backtest, type BacktestTerms } from "../../domain/backtest.js";
import { formatRate, YEAR_DAYS } from "../../domain/loan-terms.js";
import { displayAmount, groupThousands } from "../../domain/money.js";
import { counted } from "../format.js";

/** The backtests of each currency in turn. */
export function byCurrency(backtests: readonly Backtest[]): Backtest[][] {
  const currencies = new Set(backtests.map(({ debts }) => debts));
  return [...currencies].map((debts) => backtests.filter((backtest) => backtest.debts === debts));
}

export function termsSentences(
  { loans, maxExposure, fullNights }: BacktestTerms,
  backtests: readonly Backtest[],
): string[] {
  const due =
    loans.days === "invoices" ? "on the due dates of the invoices that it paid" : `after ${counted(loans.days, "day")}`;
  const interest = `${formatRate(loans.interest)} a year (actual/${YEAR_DAYS})`;
  const isFree = loans.interest + loans.fee === 0n;
  const hasQuickNights = fullNights !== null && backtests.some(({ nights }) => nights.length > fullNights);
  return [
    `Every proposal is confirmed, and every loan is repaid ${due}.`,
    isFree
      ? "No interest or fee was given, so there is no income."
      : `Interest is ${interest} and the fee is ${formatRate(loans.fee)}. Income is before defaults and costs.`,
    maxExposure !== undefined && `No more than ${groupThousands(maxExposure)} is ever lent out at once.`,
    hasQuickNights &&
      `${fullNights === 0 ? "On every night" : `After the first ${counted(fullNights, "night")}`} the search is a quick one, which can find less than a run would.`,
  ].filter((sentence) => sentence !== false);
}

export function assumedSentence(
  { kind, invoices, amount, currency, first }: Assumed,
  { termDays }: BacktestTerms,
): string {
  const term = kind === "no_due_date" ? ` of ${counted(termDays, "day")}` : "";
  return `${counted(invoices, "document")} for ${displayAmount(amount, currency)}: ${ASSUMPTIONS[kind]}${term}. The first is at ${first}.`;
}
