import type { InvoiceLists } from "../../domain/candidates.js";
import { adjacencyOf, firstAtLeast } from "../adjacency.js";
import { type Configuration, loanFor } from "../configuration.js";
import { flipAll } from "./guards.js";
import { NO_INVOICE } from "./invoice-draw.js";

/** All searches together look at no more invoices than this, for each one in the network. */
const STEPS_PER_INVOICE = 50;
const STEPS_MIN = 5_000_000;
const STEPS_PER_SEARCH_MAX = 20_000;
/** Beyond a few, invoices much larger than the shortage only pass a larger shortage on. */
const OVERSIZED_MAX = 4;
const SMALLER_TRIES_MAX = 4;

/** A company that the chain so far leaves short, and the flip that did so. */
interface Link {
  readonly company: number;
  readonly shortage: number;
  readonly invoice: number;
  readonly previous: Link | null;
}

/**
 * Brings money to a company by the shortest chain of flips that ends at one who can spare it. Each flip drops an invoice
 * that the company in need pays, or settles one that it is owed.
 */
export class Relief {
  private stepsLeft: number;

  constructor(
    private readonly configuration: Configuration,
    private readonly spareOf: (company: number) => number,
  ) {
    this.stepsLeft = Math.max(STEPS_MIN, STEPS_PER_INVOICE * configuration.selected.length);
  }

  /** Brings all that is needed by one chain where it can, otherwise what it can by several. */
  bring(company: number, need: number): void {
    const { position } = this.configuration;
    const wanted = position[company] + need;
    for (let part = need, failures = 0; part > 0 && failures <= SMALLER_TRIES_MAX; ) {
      const chain = this.shortestChain({ company, shortage: part, invoice: NO_INVOICE, previous: null });
      flipAll(this.configuration, chain);
      if (chain.length === 0) failures++;
      part = chain.length > 0 ? wanted - position[company] : this.largestWayBelow(company, part);
    }
  }

  private shortestChain(first: Link): number[] {
    const reached = new Set([first.company]);
    const giveUpAt = this.stepsLeft - STEPS_PER_SEARCH_MAX;
    for (let level = [first]; level.length > 0; ) {
      const next = new Map<number, Link>();
      for (const link of level) if (this.stepsLeft > giveUpAt) this.follow(link, reached, next);
      level = [...next.values()];
      const ends = level.filter((link) => link.shortage <= 0);
      if (ends.length > 0) {
        return invoicesOf(ends.reduce((best, link) => (this.costOf(link) < this.costOf(best) ? link : best)));
      }
      for (const company of next.keys()) reached.add(company);
    }
    return [];
  }

  /** What the company at the end of a chain gives, with the part that it has to borrow counted twice. */
  private costOf({ company, invoice }: Link): number {
    const { position, network } = this.configuration;
    const given = network.amount[invoice];
    return given + loanFor(position[company] - given) - loanFor(position[company]);
  }

  private follow(link: Link, reached: Set<number>, next: Map<number, Link>): void {
    const { network, selected } = this.configuration;
    const { amount } = network;
    for (const { lists, state, partner } of this.ways()) {
      let oversized = 0;
      let place = firstAtLeast(lists, link.company, amount, link.shortage);
      for (; place < lists.start[link.company + 1] && oversized < OVERSIZED_MAX && this.stepsLeft-- > 0; place++) {
        const invoice = lists.invoices[place];
        const company = partner[invoice];
        if (selected[invoice] !== state || reached.has(company)) continue;
        if (amount[invoice] > 2 * link.shortage) oversized++;
        const shortage = amount[invoice] - this.spareOf(company);
        if (shortage < (next.get(company)?.shortage ?? Number.POSITIVE_INFINITY)) {
          next.set(company, { company, shortage, invoice, previous: link });
        }
      }
    }
  }

  private largestWayBelow(company: number, bound: number): number {
    const { network, selected } = this.configuration;
    let largest = 0;
    for (const { lists, state } of this.ways()) {
      let place = firstAtLeast(lists, company, network.amount, bound) - 1;
      while (place >= lists.start[company] && selected[lists.invoices[place]] !== state) place--;
      if (place >= lists.start[company]) largest = Math.max(largest, network.amount[lists.invoices[place]]);
    }
    return largest;
  }

  private ways(): { lists: InvoiceLists; state: number; partner: Int32Array }[] {
    const { network } = this.configuration;
    const { incoming, outgoing } = adjacencyOf(network);
    return [
      { lists: incoming, state: 0, partner: network.debtor },
      { lists: outgoing, state: 1, partner: network.creditor },
    ];
  }
}

function invoicesOf(end: Link): number[] {
  const invoices: number[] = [];
  for (let link = end; link.previous; link = link.previous) invoices.push(link.invoice);
  return invoices;
}
