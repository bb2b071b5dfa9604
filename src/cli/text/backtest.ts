import { type Backtest, type BacktestReport, goalName } from "../../domain/backtest.js";
import { displayAmount } from "../../domain/money.js";
import { amplificationOf, inclusionOf } from "../../domain/proposal.js";
import { assumedSentence, byCurrency, termsSentences } from "../../report/backtest/wording.js";
import { grouped } from "../../report/format.js";
import { formatTable, printable } from "../output.js";
import { amplificationText, countText, percent } from "./figures.js";

export function backtestText({ backtests, terms, assumed }: BacktestReport): string {
  const sentences = [...termsSentences(terms, backtests), ...assumed.map((tally) => assumedSentence(tally, terms))];
  return [...byCurrency(backtests).map(currencyText), sentences.map(printable).join("\n")].join("\n\n");
}

/** A column for each policy. */
function currencyText(backtests: readonly Backtest[]): string {
  const [{ debts, total, companies, nights }] = backtests;
  const money = (minor: bigint): string => grouped(minor, debts.currency);
  const yearly = (share: number | null): string => (share === null ? "-" : percent(share));
  const figures: Record<string, (backtest: Backtest) => string> = {
    "Days between nights": (one) => String(one.everyDays),
    Nights: (one) => one.nights.length.toLocaleString("en"),
    Settled: (one) => money(one.settlement),
    "  of all debt": (one) => percent(inclusionOf(one.settlement, one.total)),
    Lent: (one) => money(one.financing),
    "  of all debt ": (one) => percent(inclusionOf(one.financing, one.total)),
    Amplification: (one) => amplificationText(amplificationOf(one.settlement, one.financing)),
    "Peak capital": (one) => money(one.peakCapital),
    "Mean capital": (one) => money(one.meanCapital),
    "Days paid sooner": (one) => one.daysSooner?.toFixed(1) ?? "-",
    "Invoices settled": (one) => one.invoices.toLocaleString("en"),
    "Companies served": (one) => one.companiesServed.toLocaleString("en"),
    Income: (one) => money(one.interest + one.fees),
    "Yearly return": (one) => yearly(one.returnOnCapital),
    "  on the peak": (one) => yearly(one.returnOnPeak),
  };
  const rows = Object.entries(figures).map(([name, figure]) => [name, ...backtests.map(figure)]);
  const debt = `${displayAmount(total, debts.currency)} of debt between ${countText(companies, "company", "companies")}`;
  return `${debt}, replayed from ${nights[0].date}.\n\n${formatTable(["", ...backtests.map(({ goal }) => goalName(goal))], rows)}`;
}
