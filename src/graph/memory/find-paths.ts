import type { Closeness } from "../../domain/candidates.js";
import type { Network } from "../../domain/network.js";
import { type CandidateCollector, NEAREST_AMOUNTS } from "../candidate-collector.js";
import { closenessLimits } from "../closeness.js";
import { listAt, listsByKey } from "../invoice-lists.js";

/** One company's invoices in, or out, in groups of one amount: group `g` starts at `invoices[starts[g]]`. */
interface InvoicesByAmount {
  readonly invoices: Int32Array;
  readonly amounts: readonly number[];
  readonly starts: readonly number[];
}

type AreClose = (left: number, right: number) => boolean;

/** The twin of cypher/close-paths.cypher, which explains the rule. */
export function findPaths(network: Network, closeness: Closeness, collector: CandidateCollector): void {
  const { leastRatio, mostDifference } = closenessLimits(closeness);
  const areClose: AreClose = (left, right) =>
    Math.min(left, right) / Math.max(left, right) >= leastRatio && Math.abs(left - right) <= mostDifference;
  const byCreditor = listsByKey(network.creditor, network.companyCount);
  const byDebtor = listsByKey(network.debtor, network.companyCount);
  const forward = (invoice: number, partner: number): void => collector.addPath(invoice, partner);
  const backward = (invoice: number, partner: number): void => collector.addPath(partner, invoice);
  for (let company = 0; company < network.companyCount; company++) {
    const incoming = groupByAmount(listAt(byCreditor, company), network.amount);
    const outgoing = groupByAmount(listAt(byDebtor, company), network.amount);
    linkToNearest(incoming, outgoing, 0, areClose, forward);
    linkToNearest(outgoing, incoming, 1, areClose, backward);
  }
}

function groupByAmount(invoices: Int32Array, amount: Float64Array): InvoicesByAmount {
  invoices.sort((left, right) => amount[left] - amount[right] || left - right);
  const amounts: number[] = [];
  const starts: number[] = [];
  for (let place = 0; place < invoices.length; place++) {
    if (place > 0 && amount[invoices[place]] === amount[invoices[place - 1]]) continue;
    amounts.push(amount[invoices[place]]);
    starts.push(place);
  }
  starts.push(invoices.length);
  return { invoices, amounts, starts };
}

/** `turn` is 0 for the side that sorts first among equal amounts and 1 for the other. */
function linkToNearest(
  own: InvoicesByAmount,
  other: InvoicesByAmount,
  turn: 0 | 1,
  areClose: AreClose,
  link: (invoice: number, partner: number) => void,
): void {
  let rank = 0;
  for (const [group, amount] of own.amounts.entries()) {
    while (rank < other.amounts.length && other.amounts[rank] < amount + turn) rank++;
    const end = Math.min(rank + NEAREST_AMOUNTS, other.amounts.length);
    for (let near = Math.max(rank - NEAREST_AMOUNTS, 0); near < end; near++) {
      if (!areClose(amount, other.amounts[near])) continue;
      const nearCount = other.starts[near + 1] - other.starts[near];
      for (let place = own.starts[group]; place < own.starts[group + 1]; place++) {
        const partner = other.starts[near] + ((place - own.starts[group] + turn) % nearCount);
        link(own.invoices[place], other.invoices[partner]);
      }
    }
  }
}
