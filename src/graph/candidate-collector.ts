import type { Candidates } from "../domain/candidates.js";
import { listsByKey } from "./invoice-lists.js";

/** An invoice is linked to this many amounts below its own, and as many above, at each of its two companies. */
export const NEAREST_AMOUNTS = 2;

const NO_PAIR = -1;

/** Takes what either back end finds, in any order and with repeats, and gives it the one order of `Candidates`. */
export class CandidateCollector {
  readonly #pairOf: Int32Array;
  #pairCount = 0;
  #incoming: Int32Array = new Int32Array(1024);
  #outgoing: Int32Array = new Int32Array(1024);
  #pathCount = 0;

  constructor(invoiceCount: number) {
    this.#pairOf = new Int32Array(invoiceCount).fill(NO_PAIR);
  }

  addPair(invoices: Iterable<number>): void {
    for (const invoice of invoices) this.#pairOf[invoice] = this.#pairCount;
    this.#pairCount++;
  }

  addPath(incoming: number, outgoing: number): void {
    if (this.#pathCount === this.#incoming.length) {
      this.#incoming = doubled(this.#incoming);
      this.#outgoing = doubled(this.#outgoing);
    }
    this.#incoming[this.#pathCount] = incoming;
    this.#outgoing[this.#pathCount++] = outgoing;
  }

  finish(): Candidates {
    return { pairs: this.#orderedPairs(), paths: this.#orderedPaths() };
  }

  #orderedPairs(): Candidates["pairs"] {
    const rankOf = new Int32Array(this.#pairCount).fill(NO_PAIR);
    let rankCount = 0;
    const ranks = this.#pairOf.map((pair) => {
      if (pair === NO_PAIR) return NO_PAIR;
      if (rankOf[pair] === NO_PAIR) rankOf[pair] = rankCount++;
      return rankOf[pair];
    });
    return listsByKey(ranks, rankCount);
  }

  /** A radix sort: by outgoing, then stably by incoming. */
  #orderedPaths(): Candidates["paths"] {
    const invoiceCount = this.#pairOf.length;
    const byOutgoing = listsByKey(this.#outgoing.subarray(0, this.#pathCount), invoiceCount).invoices;
    const incoming = byOutgoing.map((path) => this.#incoming[path]);
    const outgoing = byOutgoing.map((path) => this.#outgoing[path]);
    let count = 0;
    for (const path of listsByKey(incoming, invoiceCount).invoices) {
      if (count > 0 && incoming[path] === this.#incoming[count - 1] && outgoing[path] === this.#outgoing[count - 1]) {
        continue;
      }
      this.#incoming[count] = incoming[path];
      this.#outgoing[count++] = outgoing[path];
    }
    return { incoming: this.#incoming.slice(0, count), outgoing: this.#outgoing.slice(0, count) };
  }
}

function doubled(values: Int32Array): Int32Array {
  const larger = new Int32Array(values.length * 2);
  larger.set(values);
  return larger;
}
