import { NO_TWIN } from "../companies/core.js";
import { NO_ITEM } from "../companies/rate-order.js";
import type { Balances } from "./balances.js";

const CHAIN = {
  /** The longest chain. */
  flipsMax: 14,
  /** On each side of the amount that a company lacks: the flips weighed, and the invoices looked at to find them. */
  choices: 8,
  looksMax: 32,
  /** A flip's waste is weighed by (this many ÷ the company's invoices) to this power: later flips may undo it. */
  fewInvoices: 4,
  absorption: 0.4,
  /** The further weight of waste that a flip passes on to the other company. */
  passedOn: 0.6,
  /** A chain ends once its reduced costs are this many times its first amount above its best point. */
  patience: 0.3,
};

/** Follows a flip with others that each mend the worst balance so far, and keeps the best beginning of that chain. */
export class EjectionChain {
  /** Flips tried so far: the measure of work. */
  steps = 0;
  private readonly flips = new Int32Array(CHAIN.flipsMax);
  private readonly touched = new Int32Array(2 * CHAIN.flipsMax);
  private readonly touchedWaste = new Float64Array(2 * CHAIN.flipsMax);
  private readonly weight: Float64Array;
  /** By item: the last chain that flipped it. */
  private readonly flippedIn: Int32Array;
  private touchedCount = 0;
  private chains = 0;

  constructor(private readonly balances: Balances) {
    const { start, companyOf, invoice } = balances.core;
    this.weight = Float64Array.from(companyOf, (_, node) =>
      Math.min(1, (CHAIN.fewInvoices / (start[node + 1] - start[node])) ** CHAIN.absorption),
    );
    this.flippedIn = new Int32Array(invoice.length);
  }

  /** Keeps nothing that costs `allowedCost` or more, or that breaks a credit limit. `second` may be NO_ITEM. */
  attempt(first: number, second: number, allowedCost: number): void {
    const { balances, flips, flippedIn } = this;
    const { node, twin, amount } = balances.core;
    const chain = ++this.chains;
    const patience = CHAIN.patience * Math.max(1, balances.reward) * amount[first];
    let least = allowedCost;
    let kept = 0;
    let length = 0;
    let cost = 0;
    let reduced = 0;
    this.touchedCount = 0;
    for (let item = first; item !== NO_ITEM; item = length === 1 && second !== NO_ITEM ? second : this.nextFlip()) {
      const moved = balances.shift[item];
      const own = balances.reducedCost(item, node[item]);
      reduced += own;
      cost += own + this.touch(node[item], moved) + this.touch(balances.partner[item], -moved);
      balances.flip(item);
      flippedIn[item] = chain;
      if (twin[item] !== NO_TWIN) flippedIn[twin[item]] = chain;
      flips[length++] = item;
      if (cost < least && balances.overLimit === 0) {
        least = cost;
        kept = length;
      }
      if (length === flips.length || reduced > least + patience) break;
    }
    this.steps += length;
    while (length > kept) balances.flip(flips[--length]);
  }

  /** Notes that the company's position is about to move, and gives what that adds to its waste. */
  private touch(node: number, by: number): number {
    const { balances, touched, touchedWaste } = this;
    if (node >= balances.nodeCount) return 0;
    let place = 0;
    while (place < this.touchedCount && touched[place] !== node) place++;
    if (place === this.touchedCount) touched[this.touchedCount++] = node;
    const position = balances.position[node];
    const waste = balances.softWaste(node, position + by);
    touchedWaste[place] = position + by < -balances.limit[node] ? Infinity : waste;
    return waste - balances.softWaste(node, position);
  }

  private nextFlip(): number {
    const { touched, touchedWaste } = this;
    for (;;) {
      let worst = 0;
      for (let place = 1; place < this.touchedCount; place++)
        if (touchedWaste[place] > touchedWaste[worst]) worst = place;
      if (touchedWaste[worst] <= 0) return NO_ITEM;
      const item = this.bestFlipAt(touched[worst]);
      if (item !== NO_ITEM || touchedWaste[worst] === Infinity) return item;
      touchedWaste[worst] = 0;
    }
  }

  private bestFlipAt(node: number): number {
    const { balances, weight, flippedIn, chains } = this;
    const { shift, position, partner, nodeCount } = balances;
    const { amount, start } = balances.core;
    const own = position[node];
    const floor = -balances.limit[node];
    const wanted = (own < floor ? floor : balances.bestPosition(node)) - own;
    const size = Math.abs(wanted);
    const first = start[node];
    const end = start[node + 1];
    let nearest = first;
    for (let high = end; nearest < high; ) {
      const middle = (nearest + high) >>> 1;
      if (amount[middle] > size) nearest = middle + 1;
      else high = middle;
    }
    const waste = balances.softWaste(node, own);
    let best = NO_ITEM;
    let least = Infinity;
    for (let step = -1; step <= 1; step += 2) {
      let item = step < 0 ? nearest - 1 : nearest;
      const stop = step < 0 ? Math.max(first - 1, item - CHAIN.looksMax) : Math.min(end, item + CHAIN.looksMax);
      for (let left = CHAIN.choices; item !== stop && left > 0; item += step) {
        const moved = shift[item];
        if (moved * wanted <= 0 || flippedIn[item] === chains) continue;
        left--;
        const here = balances.softWaste(node, own + moved) - waste;
        if (here > waste && own >= floor) break;
        let cost = balances.reducedCost(item, node) + weight[node] * here;
        const other = partner[item];
        if (other < nodeCount) {
          const there = balances.softWaste(other, position[other] - moved) - balances.softWaste(other, position[other]);
          cost += there > 0 ? there * weight[other] * CHAIN.passedOn : there;
        }
        if (cost >= least) continue;
        least = cost;
        best = item;
      }
    }
    return best;
  }
}
