import { MinHeap } from "./min-heap.js";

export const NO_ITEM = -1;

/**
 * A knapsack's items by falling rate, put in order outward from the middle only as far as they are asked for. A hub
 * has thousands of items, and a search looks at a few dozen.
 */
export class RateOrder {
  /** Items before this place start out taken. */
  readonly middle: number;
  /** The places filled so far: from `first` up to before `end`. */
  first = 0;
  end = 0;
  private readonly items: Int32Array;
  private readonly before: MinHeap;
  private readonly after: MinHeap;

  constructor(itemsMax: number) {
    this.middle = itemsMax;
    this.items = new Int32Array(2 * itemsMax + 1);
    this.before = new MinHeap(itemsMax);
    this.after = new MinHeap(itemsMax);
  }

  /** Takes in the items whose rate is above 0 and at most `highestRate`. */
  reset(count: number, rate: Float64Array, taken: Uint8Array, highestRate: number): void {
    const { before, after } = this;
    before.size = 0;
    after.size = 0;
    for (let item = 0; item < count; item++) {
      if (rate[item] <= 0 || rate[item] > highestRate) continue;
      if (taken[item]) before.append(item, rate[item]);
      else after.append(item, -rate[item]);
    }
    before.arrange();
    after.arrange();
    this.first = this.middle;
    this.end = this.middle;
  }

  /** The item at a place that is filled or next to one; NO_ITEM past either end. */
  at(place: number): number {
    if (place < this.first) {
      if (this.before.size === 0) return NO_ITEM;
      this.items[--this.first] = this.before.pop();
    } else if (place >= this.end) {
      if (this.after.size === 0) return NO_ITEM;
      this.items[this.end++] = this.after.pop();
    }
    return this.items[place];
  }
}
