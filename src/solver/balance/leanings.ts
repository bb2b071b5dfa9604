import type { Network } from "../../domain/network.js";
import { invoicesAt, receiptsOf } from "../adjacency.js";

/** A company's price moves at most so far at once that its firmest invoice goes from even odds to about 7 to 1. */
const STEP_MAX = 2;
/** How many such steps one tuning takes at most. */
const STEPS_MAX = 3;
/** A company's price is tuned again once it is wrong by this share of that step. */
const STALE_SHARE = 0.25;
/** An excess that the open invoices cannot make up counts as if this share of their room were left. */
const ROOM_LEFT_MIN = 0.001;

/**
 * A selection that is still being decided. Each open invoice leans toward being settled, by a share from 0 to 1 that
 * follows the price of cash at its two companies. The prices are tuned so that each company's expected position is
 * the one wanted. So when an invoice is decided, the open ones lean the other way to make up for it.
 */
export class Leanings {
  /** By invoice; 0 or 1 once it is decided. */
  readonly share: Float64Array;
  /** By company: its expected position, less the one wanted. */
  private readonly excess: Float64Array;
  /** By company: how far its expected position rises with its price. */
  private readonly give: Float64Array;
  /** By company: the sum of its open invoices, and how far they could lower its expected position. */
  private readonly openSum: Float64Array;
  private readonly roomDown: Float64Array;
  private readonly stepMax: Float64Array;
  private readonly open: number[][];

  /** `firmness` is by invoice: how sharply it follows the prices. It is 0 for one that is left out or decided. */
  constructor(
    readonly network: Network,
    private readonly wanted: Float64Array,
    private readonly cashValue: Float64Array,
    private readonly firmness: Float64Array,
  ) {
    this.share = new Float64Array(network.amount.length);
    this.excess = wanted.map((position) => -position);
    this.give = new Float64Array(network.companyCount);
    this.openSum = new Float64Array(network.companyCount);
    this.roomDown = new Float64Array(network.companyCount);
    this.stepMax = new Float64Array(network.companyCount);
    this.open = Array.from(wanted, () => []);
    firmness.forEach((firm, invoice) => {
      if (firm === 0) return;
      this.open[network.debtor[invoice]].push(invoice);
      this.open[network.creditor[invoice]].push(invoice);
      this.countRoom(invoice, 1);
    });
    for (const company of wanted.keys()) this.lean(company);
  }

  tune(company: number): void {
    for (let step = 0; step < STEPS_MAX && (step === 0 || this.isStale(company)); step++) {
      const most = this.stepMax[company];
      this.cashValue[company] -= Math.max(-most, Math.min(most, this.priceError(company)));
      this.lean(company);
    }
  }

  /** Settles an open invoice or leaves it, whichever costs less once its two companies have made up for it. False if it was not open. */
  round(invoice: number): boolean {
    if (this.firmness[invoice] === 0) return false;
    const { debtor, creditor, amount } = this.network;
    this.decide(invoice, 0);
    const [payer, payee, size] = [debtor[invoice], creditor[invoice], amount[invoice]];
    if (this.costOfMoving(payer, -size) + this.costOfMoving(payee, size) < size) this.decide(invoice, 1);
    if (this.isStale(payer)) this.tune(payer);
    if (this.isStale(payee)) this.tune(payee);
    return true;
  }

  /** Settles those of the invoices whose bit is set, and leaves the others. */
  decideAll(invoices: readonly number[], subset: number): void {
    for (let item = 0; item < invoices.length; item++) this.decide(invoices[item], (subset >> item) & 1);
  }

  /** What flipping one of the company's decided invoices costs at its other company, less what it settles. */
  costOfFlip(company: number, invoice: number): number {
    const { debtor, creditor, amount } = this.network;
    const size = (1 - 2 * this.share[invoice]) * amount[invoice];
    const paid = debtor[invoice] === company;
    return this.costOfMoving(paid ? creditor[invoice] : debtor[invoice], paid ? size : -size) - size;
  }

  /** What a company lacks of its wanted position. It is exact once all of its invoices are decided. */
  lackOf(company: number): number {
    const invoices = invoicesAt(this.network, company);
    return receiptsOf(this.network, company, invoices).reduce(
      (lack, receipt, item) => lack - receipt * this.share[invoices[item]],
      this.wanted[company],
    );
  }

  flip(invoice: number): void {
    this.decide(invoice, 1 - this.share[invoice]);
  }

  private decide(invoice: number, settled: number): void {
    if (this.firmness[invoice] > 0) {
      this.update(invoice, 0);
      this.countRoom(invoice, -1);
      this.firmness[invoice] = 0;
    }
    this.update(invoice, settled);
  }

  /** For an invoice whose share is 0. */
  private countRoom(invoice: number, sign: number): void {
    const { debtor, creditor, amount } = this.network;
    this.openSum[debtor[invoice]] += sign * amount[invoice];
    this.openSum[creditor[invoice]] += sign * amount[invoice];
    this.roomDown[debtor[invoice]] += sign * amount[invoice];
  }

  /** The settlement that it should cost the company's open invoices to make up for such a move of its position. */
  private costOfMoving(company: number, by: number): number {
    const excess = this.excess[company];
    return this.strain(company, excess + by) - this.strain(company, excess) - by * this.cashValue[company];
  }

  /** It grows with the square of the excess, and far faster as that nears all that the open invoices could make up. */
  private strain(company: number, excess: number): number {
    const room = excess > 0 ? this.roomDown[company] : this.openSum[company] - this.roomDown[company];
    const roomLeft = Math.max(ROOM_LEFT_MIN, 1 - Math.abs(excess) / Math.max(1, room));
    return excess ** 2 / (2 * Math.max(1, this.give[company]) * roomLeft);
  }

  private priceError(company: number): number {
    return this.excess[company] / Math.max(1, this.give[company]);
  }

  private isStale(company: number): boolean {
    return this.stepMax[company] > 0 && Math.abs(this.priceError(company)) > STALE_SHARE * this.stepMax[company];
  }

  private lean(company: number): void {
    const { network, firmness, cashValue } = this;
    const open = this.open[company];
    let [count, firmest] = [0, 0];
    for (const invoice of open) {
      if (firmness[invoice] === 0) continue;
      open[count++] = invoice;
      firmest = Math.max(firmest, firmness[invoice]);
      const gain = 1 - cashValue[network.debtor[invoice]] + cashValue[network.creditor[invoice]];
      this.update(invoice, 1 / (1 + Math.exp(-firmness[invoice] * gain)));
    }
    open.length = count;
    this.stepMax[company] = count === 0 ? 0 : STEP_MAX / firmest;
  }

  private update(invoice: number, share: number): void {
    const { debtor, creditor, amount } = this.network;
    const moved = amount[invoice] * (share - this.share[invoice]);
    const before = this.giveOf(invoice);
    this.share[invoice] = share;
    const gained = this.giveOf(invoice) - before;
    this.excess[debtor[invoice]] -= moved;
    this.excess[creditor[invoice]] += moved;
    if (this.firmness[invoice] === 0) return;
    this.roomDown[debtor[invoice]] -= moved;
    this.roomDown[creditor[invoice]] += moved;
    this.give[debtor[invoice]] += gained;
    this.give[creditor[invoice]] += gained;
  }

  private giveOf(invoice: number): number {
    const share = this.share[invoice];
    return this.network.amount[invoice] * this.firmness[invoice] * share * (1 - share);
  }
}
