import type { InvoiceLists } from "../domain/candidates.js";
import type { Network } from "../domain/network.js";

/** Each company's invoices, smallest amount first. */
export interface Adjacency {
  readonly outgoing: InvoiceLists;
  readonly incoming: InvoiceLists;
}

const known = new WeakMap<Network, Adjacency>();

/** Built once for each network, however many stages ask. */
export function adjacencyOf(network: Network): Adjacency {
  let adjacency = known.get(network);
  if (!adjacency) {
    adjacency = { outgoing: groupBy(network.debtor, network), incoming: groupBy(network.creditor, network) };
    known.set(network, adjacency);
  }
  return adjacency;
}

function groupBy(company: Int32Array, { companyCount, amount }: Network): InvoiceLists {
  const start = new Int32Array(companyCount + 1);
  for (let invoice = 0; invoice < company.length; invoice++) start[company[invoice] + 1]++;
  for (let index = 0; index < companyCount; index++) start[index + 1] += start[index];
  const next = start.slice();
  const invoices = new Int32Array(company.length);
  for (let invoice = 0; invoice < company.length; invoice++) invoices[next[company[invoice]]++] = invoice;
  const byAmount = (left: number, right: number): number => amount[left] - amount[right] || left - right;
  for (let index = 0; index < companyCount; index++) {
    if (start[index + 1] - start[index] > 1) invoices.subarray(start[index], start[index + 1]).sort(byAmount);
  }
  return { start, invoices };
}

/** The first place in the company's list whose amount is at least `wanted`; the list's end when there is none. */
export function firstAtLeast(lists: InvoiceLists, company: number, amount: Float64Array, wanted: number): number {
  let low = lists.start[company];
  let high = lists.start[company + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (amount[lists.invoices[middle]] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** All that the company pays, then all that it receives. */
export function invoicesAt(network: Network, company: number): number[] {
  const { outgoing, incoming } = adjacencyOf(network);
  return [outgoing, incoming].flatMap(({ start, invoices }) =>
    Array.from(invoices.subarray(start[company], start[company + 1])),
  );
}

export function otherCompany({ debtor, creditor }: Network, invoice: number, company: number): number {
  return debtor[invoice] + creditor[invoice] - company;
}

/** What settling each of its invoices adds to the company's position. */
export function receiptsOf({ amount, creditor }: Network, company: number, invoices: readonly number[]): number[] {
  return invoices.map((invoice) => (creditor[invoice] === company ? amount[invoice] : -amount[invoice]));
}
