import { formatAmount } from "../domain/money.js";
import type { NamedNetwork } from "../domain/network.js";
import { type CsvRow, csvChunks } from "./files/csv.js";

/** One currency's invoices, and the minor units settled of each. */
export interface Selection extends Omit<NamedNetwork, "dueDates"> {
  readonly settled: Float64Array;
}

/** The settled invoices as CSV. `amount` is what is settled, which with partial settlement may be less than is open. */
export function selectionCsv(selections: readonly Selection[]): Iterable<string> {
  return csvChunks(["id", "debtor", "creditor", "amount", "currency"], settledRows(selections));
}

function* settledRows(selections: readonly Selection[]): Generator<CsvRow> {
  for (const { currency, network, invoiceNumbers, companyIds, settled, own } of selections) {
    for (let invoice = 0; invoice < settled.length; invoice++) {
      if (settled[invoice] === 0) continue;
      const [debtor, creditor] = [companyIds[network.debtor[invoice]], companyIds[network.creditor[invoice]]];
      const [amount, owedIn] = own ? [own.amounts[invoice], own.currencies[invoice]] : [settled[invoice], currency];
      yield [invoiceNumbers[invoice], debtor, creditor, formatAmount(BigInt(amount), owedIn), owedIn];
    }
  }
}
