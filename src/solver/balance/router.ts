import { invoicesAt } from "../adjacency.js";
import type { Configuration } from "../configuration.js";

/** Stops a search that has grown to this many tills. */
const TILLS_MAX = 400;
const AT_START = -1;

/**
 * Moves cash between two companies along a chain of invoices of one amount, settling some and unsettling others, so
 * that each company on the way keeps its position to the cent. A company's invoices of one amount are a till.
 */
export class Router {
  /** By company: its first till. A company's tills are in order of rising amount. */
  readonly firstTill: Int32Array;
  readonly tillAmount: number[] = [];
  private readonly tillStart: number[] = [];
  private readonly tillInvoices: Int32Array;
  private readonly debtorTill: Int32Array;
  private readonly creditorTill: Int32Array;
  private readonly reachedBy: Int32Array;
  /** The search that last reached each till: its number from the giving side, minus that from the taking side. */
  private readonly reachedIn: Int32Array;
  private searches = 0;

  constructor(private readonly configuration: Configuration) {
    const { network } = configuration;
    const { amount, companyCount } = network;
    this.firstTill = new Int32Array(companyCount + 1);
    this.tillInvoices = new Int32Array(2 * amount.length);
    this.debtorTill = new Int32Array(amount.length);
    this.creditorTill = new Int32Array(amount.length);
    let size = 0;
    for (let company = 0; company < companyCount; company++) {
      const own = invoicesAt(network, company).sort((left, right) => amount[left] - amount[right]);
      own.forEach((invoice, place) => {
        if (place === 0 || amount[invoice] !== amount[own[place - 1]]) {
          this.tillAmount.push(amount[invoice]);
          this.tillStart.push(size);
        }
        (network.debtor[invoice] === company ? this.debtorTill : this.creditorTill)[invoice] =
          this.tillAmount.length - 1;
        this.tillInvoices[size++] = invoice;
      });
      this.firstTill[company + 1] = this.tillAmount.length;
    }
    this.tillStart.push(size);
    this.reachedBy = new Int32Array(this.tillAmount.length);
    this.reachedIn = new Int32Array(this.tillAmount.length);
  }

  /** The invoices whose flips move one amount from till to till, searched from both ends; null when none is found. */
  chain(giving: number, taking: number, spared: number): number[] | null {
    const { reachedBy, reachedIn, tillStart, tillInvoices, debtorTill, creditorTill } = this;
    const { selected } = this.configuration;
    const search = ++this.searches;
    const fronts = [giving, taking].map((till, side) => {
      reachedIn[till] = side === 0 ? search : -search;
      reachedBy[till] = AT_START;
      return { tills: [till], next: 0, mark: reachedIn[till], gives: side === 0 };
    });
    for (;;) {
      const [forward, backward] = fronts;
      const front = forward.tills.length - forward.next <= backward.tills.length - backward.next ? forward : backward;
      if (front.next === front.tills.length || front.tills.length > TILLS_MAX) return null;
      const till = front.tills[front.next++];
      for (let place = tillStart[till]; place < tillStart[till + 1]; place++) {
        const invoice = tillInvoices[place];
        const drains = (debtorTill[invoice] === till) === (selected[invoice] === 0);
        const other = debtorTill[invoice] + creditorTill[invoice] - till;
        if (drains !== front.gives || invoice === spared || reachedIn[other] === front.mark) continue;
        if (reachedIn[other] === -front.mark) return [invoice, ...this.wayBack(till), ...this.wayBack(other)];
        reachedIn[other] = front.mark;
        reachedBy[other] = invoice;
        front.tills.push(other);
      }
    }
  }

  private wayBack(from: number): number[] {
    const invoices: number[] = [];
    for (let till = from; this.reachedBy[till] !== AT_START; ) {
      const invoice = this.reachedBy[till];
      invoices.push(invoice);
      till = this.debtorTill[invoice] + this.creditorTill[invoice] - till;
    }
    return invoices;
  }
}
