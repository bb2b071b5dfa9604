import type { Configuration } from "../configuration.js";
import type { Random } from "../random.js";

export const NO_INVOICE = -1;
const FRONTIER_DRAWS_MAX = 32;

/** Draws settled, open or frontier invoices uniformly in O(1). It must hear of every flip. */
export class InvoiceDraw {
  /** All invoices, the settled ones first. */
  private readonly order: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly settledAtCompany: Int32Array;
  private settledCount = 0;

  constructor(
    private readonly configuration: Configuration,
    private readonly random: Random,
  ) {
    const { selected, network } = configuration;
    this.order = new Int32Array(selected.length).map((_, invoice) => invoice);
    this.placeOf = this.order.slice();
    this.settledAtCompany = new Int32Array(network.companyCount);
    for (let invoice = 0; invoice < selected.length; invoice++) if (selected[invoice]) this.flipped(invoice);
  }

  settled(): number {
    return this.settledCount > 0 ? this.order[this.random.below(this.settledCount)] : NO_INVOICE;
  }

  open(): number {
    const count = this.order.length - this.settledCount;
    return count > 0 ? this.order[this.settledCount + this.random.below(count)] : NO_INVOICE;
  }

  /** An open invoice that shares a company with a settled one; none when a bounded number of draws meets none. */
  frontier(): number {
    const { debtor, creditor } = this.configuration.network;
    for (let draw = 0; draw < FRONTIER_DRAWS_MAX; draw++) {
      const invoice = this.open();
      if (invoice === NO_INVOICE) break;
      if (this.settledAtCompany[debtor[invoice]] + this.settledAtCompany[creditor[invoice]] > 0) return invoice;
    }
    return NO_INVOICE;
  }

  flipped(invoice: number): void {
    const { order, placeOf } = this;
    const { selected, network } = this.configuration;
    const border = selected[invoice] ? this.settledCount++ : --this.settledCount;
    const displaced = order[border];
    order[placeOf[invoice]] = displaced;
    placeOf[displaced] = placeOf[invoice];
    order[border] = invoice;
    placeOf[invoice] = border;
    const change = selected[invoice] ? 1 : -1;
    this.settledAtCompany[network.debtor[invoice]] += change;
    this.settledAtCompany[network.creditor[invoice]] += change;
  }
}
