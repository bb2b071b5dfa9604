import { canonicalCompanyId } from "../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../domain/currency.js";
import { messageOf, SetoffError } from "../domain/errors.js";
import { parseAmount } from "../domain/money.js";
import type { NamedNetwork } from "../domain/network.js";

/** An open debt. Each one given counts, so duplicates and credit notes must be dealt with first: `readDocuments` does. */
export interface Invoice {
  readonly id: string;
  readonly debtor: string;
  readonly creditor: string;
  /** A positive plain decimal, such as `"1234.50"`. */
  readonly amount: string;
  /** EUR unless given. */
  readonly currency?: string;
}

/** One currency's network, with the place of each of its invoices in the caller's list. */
export interface ListedNetwork extends NamedNetwork {
  readonly places: readonly number[];
}

export function currenciesOf(invoices: readonly Invoice[]): string[] {
  return [...new Set(invoices.map(({ currency = DEFAULT_CURRENCY }) => currency))].sort();
}

export function networkIn(currency: string, invoices: readonly Invoice[]): ListedNetwork {
  const places = [...invoices.keys()].filter((place) => (invoices[place].currency ?? DEFAULT_CURRENCY) === currency);
  const indices = new Map<string, number>();
  const indexOf = (company: string): number => {
    if (typeof company !== "string" || company.trim() === "") throw new SetoffError("a company's id is missing");
    const id = canonicalCompanyId(company);
    return indices.get(id) ?? indices.set(id, indices.size).size - 1;
  };
  const [debtor, creditor] = [new Int32Array(places.length), new Int32Array(places.length)];
  const amount = new Float64Array(places.length);
  places.forEach((place, index) => {
    const invoice = invoices[place];
    try {
      if (typeof invoice.amount !== "string") throw new SetoffError("the amount must be a string, which stays exact");
      amount[index] = Number(parseAmount(invoice.amount, currency));
      [debtor[index], creditor[index]] = [indexOf(invoice.debtor), indexOf(invoice.creditor)];
      if (amount[index] <= 0) throw new SetoffError("the amount must be positive");
      if (debtor[index] === creditor[index]) throw new SetoffError("the debtor and the creditor are one company");
    } catch (error) {
      throw new SetoffError(`invoices[${place}] (id ${JSON.stringify(invoice.id)}): ${messageOf(error)}`, {
        code: "invalid_invoice",
        facts: { index: place, id: invoice.id },
      });
    }
  });
  return {
    currency,
    places,
    network: { companyCount: indices.size, debtor, creditor, amount },
    invoiceNumbers: places.map((place) => invoices[place].id),
    companyIds: [...indices.keys()],
    dueDates: [],
  };
}
