import type { Configuration } from "../configuration.js";
import { NEVER } from "../moves/cover.js";
import type { Random } from "../random.js";
import { shiftToward } from "./shift.js";

/**
 * Serves as many more companies as the price of a preference buys, in place; a company is served when one of its
 * invoices is settled. Settled invoices marked in `keep` stay settled, which is how it follows `preferOverdue`.
 */
export function preferBreadth(configuration: Configuration, random: Random, keep?: Uint8Array): void {
  const { network, selected } = configuration;
  const { debtor, creditor, amount } = network;
  const companyWorth = amount.reduce((sum, each) => sum + each, 0) / amount.length;
  const kept = selected.map((settled, invoice) => settled & (keep?.[invoice] ?? 0));
  const settledAt = new Int32Array(network.companyCount);
  const count = (invoice: number, change: number): void => {
    settledAt[debtor[invoice]] += change;
    settledAt[creditor[invoice]] += change;
  };
  for (let invoice = 0; invoice < selected.length; invoice++) count(invoice, selected[invoice]);
  const gainOf = (invoice: number): number => {
    if (kept[invoice]) return NEVER;
    const state = selected[invoice];
    const affected = Number(settledAt[debtor[invoice]] === state) + Number(settledAt[creditor[invoice]] === state);
    return (state ? -affected : affected) * companyWorth;
  };
  const flip = (invoice: number): void => {
    count(invoice, selected[invoice] ? -1 : 1);
    configuration.flip(invoice);
  };
  const measure = (): number => settledAt.reduce((served, settled) => served + Math.sign(settled), 0);
  shiftToward(configuration, { gainOf, flip, measure }, random);
}
