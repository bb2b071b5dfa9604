import type { Configuration } from "../configuration.js";
import { settleInPart } from "../flow/settle-in-part.js";

/** The invoices of each amount that occurs more than once. */
export function equalAmounts(amounts: Float64Array): number[][] {
  const byAmount = new Map<number, number[]>();
  amounts.forEach((amount, invoice) => {
    const equals = byAmount.get(amount);
    if (equals) equals.push(invoice);
    else byAmount.set(amount, [invoice]);
  });
  return [...byAmount.values()].filter((equals) => equals.length > 1);
}

/**
 * Settles as many of these equal invoices as leaves every position as it is. Counted in invoices, each has capacity
 * 1, so the fractional optimum settles each wholly or not at all.
 */
export function settleEqualCycles(configuration: Configuration, equals: readonly number[]): void {
  const { network, selected } = configuration;
  const indexOf = new Map<number, number>();
  const index = (company: number): number => indexOf.get(company) ?? indexOf.set(company, indexOf.size).size - 1;
  const debtor = Int32Array.from(equals, (invoice) => index(network.debtor[invoice]));
  const creditor = Int32Array.from(equals, (invoice) => index(network.creditor[invoice]));
  const opening = new Float64Array(indexOf.size);
  equals.forEach((invoice, place) => {
    opening[debtor[place]] += selected[invoice];
    opening[creditor[place]] -= selected[invoice];
  });
  const counted = { companyCount: indexOf.size, debtor, creditor, amount: new Float64Array(equals.length).fill(1) };
  const { settled } = settleInPart(
    { network: counted, limits: null, target: { kind: "financing", atMost: 0 } },
    { opening },
  );
  equals.forEach((invoice, place) => {
    if (settled[place] !== selected[invoice]) configuration.flip(invoice);
  });
}
