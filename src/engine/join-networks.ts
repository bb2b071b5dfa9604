import { type NamedNetwork, type Network, requireExactTotal } from "../domain/network.js";
import { baseAmountOf, type OwnAmounts, type Rates, requireRate } from "../domain/rates.js";

/** One currency's network, with an id for each company that is the same in every currency. */
export interface NetworkPart<Id> {
  readonly currency: string;
  readonly network: Network;
  readonly companyIds: ArrayLike<Id>;
}

export interface JoinedNetwork<Id> {
  readonly network: Network;
  readonly companyIds: Id[];
  readonly own: OwnAmounts;
}

/**
 * The parts as one network in the base currency. This is the one place where an invoice is converted. `placeOf` gives
 * each invoice its index, and otherwise the parts follow each other.
 */
export function joinNetworks<Id>(
  parts: readonly NetworkPart<Id>[],
  rates: Rates,
  placeOf?: (part: number, invoice: number) => number,
): JoinedNetwork<Id> {
  const count = parts.reduce((sum, { network }) => sum + network.amount.length, 0);
  const [debtor, creditor, amount] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const own = { amounts: new Float64Array(count), currencies: new Array<string>(count) };
  const indices = new Map<Id, number>();
  const indexOf = (id: Id): number => indices.get(id) ?? indices.set(id, indices.size).size - 1;
  let [next, total] = [0, 0n];
  for (const [part, { currency, network, companyIds }] of parts.entries()) {
    if (network.amount.length > 0) requireRate(rates, currency, "in which invoices are to be cleared");
    network.amount.forEach((owed, invoice) => {
      const place = placeOf?.(part, invoice) ?? next++;
      const converted = baseAmountOf({ amount: BigInt(owed), currency }, rates);
      debtor[place] = indexOf(companyIds[network.debtor[invoice]]);
      creditor[place] = indexOf(companyIds[network.creditor[invoice]]);
      amount[place] = Number(converted);
      own.amounts[place] = owed;
      own.currencies[place] = currency;
      total += converted;
    });
  }
  requireExactTotal(total, rates.base);
  return { network: { companyCount: indices.size, debtor, creditor, amount }, companyIds: [...indices.keys()], own };
}

export function joinNamedNetworks(parts: readonly NamedNetwork[], rates: Rates): NamedNetwork {
  return {
    ...joinNetworks(parts, rates),
    currency: rates.base,
    invoiceNumbers: parts.flatMap(({ invoiceNumbers }) => invoiceNumbers),
    dueDates: parts.flatMap(({ dueDates }) => dueDates),
  };
}
