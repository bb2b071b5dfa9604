import type { Backtest } from "../../domain/backtest.js";
import { formatAmount } from "../../domain/money.js";
import { type CsvRow, csvChunks } from "../files/csv.js";

/** The settled invoices by night. Where policies are compared, two more columns tell theirs apart. */
export function backtestCsv(backtests: readonly Backtest[], isComparison: boolean): Iterable<string> {
  function* rows(): Generator<CsvRow> {
    for (const { debts, nights, goal, everyDays } of backtests) {
      const { currency, network, invoiceNumbers, companyIds } = debts;
      const policy = isComparison ? ["hurdle" in goal ? goal.hurdle : null, everyDays] : [];
      for (const { date, invoices, amounts } of nights) {
        for (const [place, invoice] of invoices.entries()) {
          const parties = [companyIds[network.debtor[invoice]], companyIds[network.creditor[invoice]]];
          const amount = formatAmount(BigInt(amounts[place]), currency);
          yield [invoiceNumbers[invoice], ...parties, amount, currency, date, ...policy];
        }
      }
    }
  }
  const header = ["id", "debtor", "creditor", "amount", "currency", "night"];
  return csvChunks(isComparison ? [...header, "hurdle", "every"] : header, rows());
}
