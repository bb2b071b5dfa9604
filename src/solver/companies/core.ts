import { adjacencyOf } from "../adjacency.js";
import type { Problem } from "../problem.js";
import { shared, sharedArray } from "../shared-memory.js";
import { numberDecided, turnoverOf } from "../turnover.js";

/**
 * The companies that need deciding (nodes), each with its own copy of each of its invoices (items). A node's items
 * are `start[node]` up to before `start[node + 1]`, largest first. All of it is in shared memory.
 */
export interface Core {
  readonly companyOf: Int32Array;
  readonly start: Int32Array;
  /** By node: its own cash, all that it is owed plus that cash, and the most it may borrow. */
  readonly cash: Float64Array;
  readonly isOwed: Float64Array;
  readonly limit: Float64Array;
  readonly invoice: Int32Array;
  readonly amount: Float64Array;
  readonly pays: Uint8Array;
  readonly node: Int32Array;
  /** The other copy of the same invoice; NO_TWIN when the other company needs no deciding. */
  readonly twin: Int32Array;
  /** Invoices from a company that only pays to one that only receives. Each is financed in full. */
  readonly direct: Int32Array;
  readonly meanAmount: number;
  readonly itemsMax: number;
  /** Runs of nodes with about as many items each, for threads to take one at a time. */
  readonly partStart: Int32Array;
}

export const NO_TWIN = -1;
/** A part is worth handing to a thread from this many items, and more parts than the most only cost messages. */
const PART_ITEMS_MIN = 1000;
const PARTS_MAX = 128;

export function coreOf({ network, limits, cash }: Problem): Core {
  const turnover = turnoverOf(network, cash);
  const { nodeOf, companyOf } = numberDecided(turnover, limits);
  const { outgoing, incoming } = adjacencyOf(network);
  const listOf = ({ start, invoices }: typeof outgoing, company: number): Int32Array =>
    invoices.subarray(start[company], start[company + 1]);
  const start = sharedArray(Int32Array, companyOf.length + 1);
  companyOf.forEach((company, node) => {
    start[node + 1] = start[node] + listOf(outgoing, company).length + listOf(incoming, company).length;
  });
  const itemCount = start[companyOf.length];
  const items = {
    invoice: sharedArray(Int32Array, itemCount),
    amount: sharedArray(Float64Array, itemCount),
    pays: sharedArray(Uint8Array, itemCount),
    node: sharedArray(Int32Array, itemCount),
    twin: sharedArray(Int32Array, itemCount).fill(NO_TWIN),
  };
  const firstCopy = new Int32Array(network.amount.length).fill(NO_TWIN);
  companyOf.forEach((company, node) => {
    const [paid, received] = [listOf(outgoing, company), listOf(incoming, company)];
    let [nextPaid, nextReceived] = [paid.length - 1, received.length - 1];
    for (let item = start[node]; item < start[node + 1]; item++) {
      const pays =
        nextReceived < 0 || (nextPaid >= 0 && network.amount[paid[nextPaid]] > network.amount[received[nextReceived]]);
      const invoice = pays ? paid[nextPaid--] : received[nextReceived--];
      items.invoice[item] = invoice;
      items.amount[item] = network.amount[invoice];
      items.pays[item] = pays ? 1 : 0;
      items.node[item] = node;
      items.twin[item] = firstCopy[invoice];
      if (firstCopy[invoice] !== NO_TWIN) items.twin[firstCopy[invoice]] = item;
      firstCopy[invoice] = item;
    }
  });
  const isDirect = (invoice: number): boolean =>
    nodeOf[network.debtor[invoice]] < 0 && nodeOf[network.creditor[invoice]] < 0;
  return {
    ...items,
    start,
    companyOf: shared(companyOf),
    cash: shared(Float64Array.from(companyOf, (company) => cash?.[company] ?? 0)),
    isOwed: shared(Float64Array.from(companyOf, (company) => turnover.isOwed[company])),
    limit: shared(Float64Array.from(companyOf, (company) => limits?.[company] ?? Infinity)),
    direct: shared(firstCopy.map((_, invoice) => invoice).filter(isDirect)),
    meanAmount: turnover.total / Math.max(1, network.amount.length),
    itemsMax: companyOf.reduce((most, _, node) => Math.max(most, start[node + 1] - start[node]), 0),
    partStart: shared(cutIntoParts(start)),
  };
}

/** The parts depend on the network alone, so sums over them round alike for any number of threads. */
function cutIntoParts(start: Int32Array): Int32Array {
  const nodeCount = start.length - 1;
  const partItems = Math.max(PART_ITEMS_MIN, start[nodeCount] / PARTS_MAX);
  const cuts = [0];
  for (let node = 1; node <= nodeCount; node++) {
    if (node === nodeCount || start[node] - start[cuts[cuts.length - 1]] >= partItems) cuts.push(node);
  }
  return Int32Array.from(cuts);
}
