import { type Core, NO_TWIN } from "../companies/core.js";

/** A selection with its figures, as plain data for another thread. */
export interface Snapshot {
  readonly selected: Uint8Array;
  readonly position: Float64Array;
  readonly settlement: number;
  readonly financing: number;
}

/**
 * A selection seen from the deciding companies, with Φ − reward × Σ split into two kinds of cost. Given what cash is
 * worth at each company, an invoice has a reduced cost, and a company wastes whatever it holds or borrows beyond its
 * best position. Waste below a company's `softness` counts for less, since a busy company can work it off later.
 */
export class Balances {
  settlement = 0;
  financing = 0;
  /** How many companies are over their credit limit. */
  overLimit = 0;
  /** By item: what flipping it adds to its own company's position, and the node at its other end. */
  readonly shift: Float64Array;
  readonly partner: Int32Array;
  // By node. Two more stand for all that only pay and all that only receive, which waste nothing.
  readonly position: Float64Array;
  readonly softness: Float64Array;
  readonly cashValue: Float64Array;
  readonly limit: Float64Array;
  readonly nodeCount: number;
  reward = 1;
  /** What a unit borrowed over a limit costs. */
  private overLimitCost = 1;

  constructor(
    readonly core: Core,
    from: Snapshot,
  ) {
    const nodeCount = core.companyOf.length;
    this.nodeCount = nodeCount;
    this.settlement = from.settlement;
    this.financing = from.financing;
    this.shift = core.amount.map((amount, item) =>
      core.pays[item] === from.selected[core.invoice[item]] ? amount : -amount,
    );
    this.partner = core.twin.map((twin, item) => (twin === NO_TWIN ? nodeCount + core.pays[item] : core.node[twin]));
    this.position = Float64Array.from(core.companyOf, (company) => from.position[company]);
    this.softness = new Float64Array(nodeCount);
    this.limit = core.limit;
    this.cashValue = new Float64Array(nodeCount + 2);
    this.cashValue[nodeCount] = 1;
  }

  /** Cash values are given for a reward of at most 1, and grow in proportion to a higher one. */
  setPrices(reward: number, cashValues: Float64Array): void {
    const scale = Math.max(1, reward);
    this.reward = reward;
    this.overLimitCost = scale;
    for (let node = 0; node < this.nodeCount; node++) {
      this.cashValue[node] = Math.min(cashValues[node] * scale, this.limit[node] === Infinity ? 1 : Infinity);
    }
  }

  /** Where cash is worth more than a loan costs, the company should borrow all it may. */
  bestPosition(node: number): number {
    return this.cashValue[node] > 1 ? -this.limit[node] : 0;
  }

  waste(node: number, position: number): number {
    const value = this.cashValue[node];
    const room = position + this.limit[node];
    const loan = position < 0 ? -position : 0;
    const waste = value * position + loan + (value > 1 ? (value - 1) * this.limit[node] : 0);
    return room < 0 ? waste - (value + this.overLimitCost) * room : waste;
  }

  softWaste(node: number, position: number): number {
    const waste = this.waste(node, position);
    const softness = this.softness[node];
    return waste >= softness ? waste - 0.5 * softness : (0.5 * waste * waste) / softness;
  }

  reducedCost(item: number, node: number): number {
    const { cashValue } = this;
    const side = 2 * this.core.pays[item] - 1;
    return this.shift[item] * (side * this.reward + cashValue[this.partner[item]] - cashValue[node]);
  }

  flip(item: number): void {
    const { shift, core } = this;
    const moved = shift[item];
    const twin = core.twin[item];
    shift[item] = -moved;
    this.settlement += (1 - 2 * core.pays[item]) * moved;
    this.move(core.node[item], moved);
    if (twin === NO_TWIN) {
      this.financing += (1 - core.pays[item]) * moved;
      return;
    }
    shift[twin] = moved;
    this.move(this.partner[item], -moved);
  }

  /** Leaves the invoices between two undecided companies as they are. */
  writeTo(selected: Uint8Array): void {
    const { invoice, pays } = this.core;
    for (let item = 0; item < invoice.length; item++)
      selected[invoice[item]] = +(+(this.shift[item] > 0) === pays[item]);
  }

  private move(node: number, by: number): void {
    const from = this.position[node];
    const to = from + by;
    const floor = -this.limit[node];
    this.position[node] = to;
    this.financing += 0.5 * (Math.abs(to) - Math.abs(from) - by);
    this.overLimit += +(to < floor) - +(from < floor);
  }
}
