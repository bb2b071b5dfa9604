import type { LedgerNetwork } from "../domain/open-invoices.js";

/** The graph does not hold what the ledger says it should. */
export class GraphMismatch extends Error {}

/** Takes an expected number of invoices in any order, and numbers them the same way for either back end. */
export class NetworkBuilder {
  readonly #id: Int32Array;
  readonly #debtorId: Int32Array;
  readonly #creditorId: Int32Array;
  readonly #amount: Float64Array;
  #count = 0;
  #sum = 0;

  constructor(readonly expected: { readonly count: number; readonly sum: bigint }) {
    this.#id = new Int32Array(expected.count);
    this.#debtorId = new Int32Array(expected.count);
    this.#creditorId = new Int32Array(expected.count);
    this.#amount = new Float64Array(expected.count);
  }

  add(id: number, debtorId: number, creditorId: number, amount: number): void {
    this.#id[this.#count] = id;
    this.#debtorId[this.#count] = debtorId;
    this.#creditorId[this.#count] = creditorId;
    this.#amount[this.#count++] = amount;
    this.#sum += amount;
  }

  finish(): LedgerNetwork {
    const { count, sum } = this.expected;
    if (this.#count !== count || this.#sum !== Number(sum)) {
      throw new GraphMismatch(`read ${this.#count} invoices of sum ${this.#sum}, not ${count} of sum ${sum}`);
    }
    const invoiceIds = this.#id.toSorted();
    const [debtor, creditor, amount] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
    for (let row = 0; row < count; row++) {
      const invoice = indexOfId(invoiceIds, this.#id[row]);
      debtor[invoice] = this.#debtorId[row];
      creditor[invoice] = this.#creditorId[row];
      amount[invoice] = this.#amount[row];
    }
    const companyIds = numberCompanies(debtor, creditor);
    return { network: { companyCount: companyIds.length, debtor, creditor, amount }, invoiceIds, companyIds };
  }
}

/** Replaces company ids with indices by first appearance, and returns the id of each index. */
function numberCompanies(debtor: Int32Array, creditor: Int32Array): Int32Array {
  const indices = new Map<number, number>();
  const indexOf = (id: number): number => indices.get(id) ?? indices.set(id, indices.size).size - 1;
  for (let invoice = 0; invoice < debtor.length; invoice++) {
    debtor[invoice] = indexOf(debtor[invoice]);
    creditor[invoice] = indexOf(creditor[invoice]);
  }
  return Int32Array.from(indices.keys());
}

export function indexOfId(ascendingIds: Int32Array, id: number): number {
  let low = 0;
  let high = ascendingIds.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascendingIds[middle] < id) low = middle + 1;
    else high = middle;
  }
  if (ascendingIds[low] !== id) throw new GraphMismatch(`invoice ${id} is not in the network`);
  return low;
}
