import { OVER_LIMIT } from "../../domain/certificate.js";
import { NO_ITEM, RateOrder } from "./rate-order.js";

export const SPLITS_MAX = 2000;
const CASES_MAX = 2 * SPLITS_MAX + 1;
export const NOT_SPLIT = -1;

/**
 * One company's choice: take items to maximise Σ rate × weight − max(0, load − capacity), with the load at
 * most capacity + limit. It always splits the case whose fractional optimum is highest, on the item that this optimum
 * breaks, so a search cut short still leaves a good choice and a tight cap.
 */
export class Knapsack {
  private static reused: Knapsack | undefined;
  readonly weight: Float64Array;
  readonly rate: Float64Array;
  readonly taken: Uint8Array;
  /** No choice scores more than this. */
  cap = 0;
  // By case, with the whole problem as case 0. A split case's halves are `firstHalf` (item left) and the next (taken).
  readonly caseCap = new Float64Array(CASES_MAX);
  readonly cashPrice = new Float64Array(CASES_MAX);
  readonly broken = new Int32Array(CASES_MAX);
  readonly firstHalf = new Int32Array(CASES_MAX);
  private readonly parent = new Int32Array(CASES_MAX);
  // The whole items of the case's fractional optimum: where they end in rate order, their overload and their score.
  private readonly place = new Int32Array(CASES_MAX);
  private readonly overload = new Float64Array(CASES_MAX);
  private readonly score = new Float64Array(CASES_MAX);
  private readonly unsplit = new Int32Array(CASES_MAX);
  private readonly decided: Uint8Array;
  private readonly scratch: Int32Array;
  private readonly order: RateOrder;
  private limit = 0;
  private bestScore = 0;
  private bestCase = 0;
  private bestTakesBroken = false;

  /** The thread's one knapsack, grown to hold that many items: its tables are too large to make for every company. */
  static forItems(itemsMax: number): Knapsack {
    if (!Knapsack.reused || Knapsack.reused.weight.length < itemsMax) Knapsack.reused = new Knapsack(itemsMax);
    return Knapsack.reused;
  }

  constructor(itemsMax: number) {
    this.weight = new Float64Array(itemsMax);
    this.rate = new Float64Array(itemsMax);
    this.taken = new Uint8Array(itemsMax);
    this.decided = new Uint8Array(itemsMax);
    this.scratch = new Int32Array(itemsMax);
    this.order = new RateOrder(itemsMax);
  }

  /** Fills `taken` for the first `count` items, best given largest first. It may score `tolerance` below the best. */
  solve(count: number, capacity: number, limit: number, tolerance: number, splitsMax: number): void {
    this.limit = limit;
    if (this.roundFractional(count, capacity) <= tolerance) return;
    this.order.reset(count, this.rate, this.taken, limit === Infinity ? 1 : Infinity);
    this.bestScore = -Infinity;
    this.relax(0, this.order.middle, this.overload[0], this.score[0]);
    this.search(tolerance, splitsMax);
    const overload = this.takeBestCase();
    if (this.cap - this.bestScore > tolerance) this.flipWhileBetter(count, overload);
  }

  /** Takes the whole items of the fractional optimum, and gives how far they score below it. */
  private roundFractional(count: number, capacity: number): number {
    const { weight, rate, taken, limit } = this;
    let sure = 0;
    let wanted = 0;
    for (let item = 0; item < count; item++) {
      if (rate[item] > 1) sure += weight[item];
      if (rate[item] > 0) wanted += weight[item];
    }
    const room = sure > capacity + limit ? limit : 0;
    let price = 0;
    if (sure > capacity + limit) price = this.breakingRate(count, capacity + limit, 1, Infinity);
    else if (sure > capacity) price = 1;
    else if (wanted > capacity) price = this.breakingRate(count, capacity - sure, 0, 1);
    let overload = -capacity;
    let score = 0;
    for (let item = 0; item < count; item++) {
      taken[item] = rate[item] > price ? 1 : 0;
      overload += taken[item] * weight[item];
      score += taken[item] * weight[item] * rate[item];
    }
    for (let item = 0; item < count && price > 0; item++) {
      if (rate[item] !== price || overload + weight[item] > room) continue;
      taken[item] = 1;
      overload += weight[item];
      score += weight[item] * price;
    }
    this.cap = this.keepCase(0, price, overload, score);
    return this.cap - score + Math.max(0, overload);
  }

  /** Weighted quickselect among the rates in (above, upTo]: the highest at which they no longer fit the room. */
  private breakingRate(count: number, wholeRoom: number, above: number, upTo: number): number {
    const { weight, rate, scratch } = this;
    let size = 0;
    for (let item = 0; item < count; item++) if (rate[item] > above && rate[item] <= upTo) scratch[size++] = item;
    for (let room = wholeRoom; ; ) {
      const pivot = rate[scratch[size >> 1]];
      let higher = 0;
      let equal = 0;
      for (let place = 0; place < size; place++) {
        const item = scratch[place];
        higher += +(rate[item] > pivot) * weight[item];
        equal += +(rate[item] === pivot) * weight[item];
      }
      if (higher <= room && higher + equal > room) return pivot;
      const side = higher > room ? 1 : -1;
      if (side < 0) room -= higher + equal;
      let kept = 0;
      for (let place = 0; place < size; place++) {
        scratch[kept] = scratch[place];
        kept += +(side * (rate[scratch[place]] - pivot) > 0);
      }
      size = kept;
    }
  }

  private search(tolerance: number, splitsMax: number): void {
    const { unsplit, caseCap, broken, parent, decided } = this;
    unsplit[0] = 0;
    for (let splits = 0; ; splits++) {
      let top = 0;
      for (let index = 1; index <= splits; index++) if (caseCap[unsplit[index]] >= caseCap[unsplit[top]]) top = index;
      const split = unsplit[top];
      const item = broken[split];
      this.cap = caseCap[split];
      if (splits >= splitsMax || item === NO_ITEM || this.cap <= this.bestScore + tolerance) return;
      const left = 2 * splits + 1;
      for (let at = split; at >= 0; at = at === 0 ? -1 : parent[at]) decided[broken[at]] = 1;
      const [weight, overload, score] = [this.weight[item], this.overload[split], this.score[split]];
      this.relax(left, this.place[split], overload, score);
      this.relax(left + 1, this.place[split], overload + weight, score + weight * this.rate[item]);
      for (let at = split; at >= 0; at = at === 0 ? -1 : parent[at]) decided[broken[at]] = 0;
      this.firstHalf[split] = left;
      parent[left] = split;
      parent[left + 1] = split;
      unsplit[top] = left;
      unsplit[splits + 1] = left + 1;
    }
  }

  /** Slides from the parent's fractional optimum to this case's, and tries rounding it both ways. */
  private relax(target: number, fromPlace: number, fromOverload: number, fromScore: number): void {
    const { weight, rate, order, decided, limit } = this;
    let place = fromPlace;
    let overload = fromOverload;
    let score = fromScore;
    for (; overload > 0; place--) {
      const item = order.at(place - 1);
      if (item === NO_ITEM) break;
      if (decided[item]) continue;
      if (rate[item] > 1 && overload <= limit) break;
      overload -= weight[item];
      score -= weight[item] * rate[item];
    }
    let item = order.at(place);
    for (; item !== NO_ITEM; item = order.at(++place)) {
      if (decided[item]) continue;
      if (overload + weight[item] > (rate[item] > 1 ? limit : 0)) break;
      overload += weight[item];
      score += weight[item] * rate[item];
    }
    this.place[target] = place;
    this.broken[target] = NO_ITEM;
    if (overload > limit) {
      this.keepCase(target, OVER_LIMIT, overload, -Infinity);
      return;
    }
    const breaks = item !== NO_ITEM && (overload <= 0 || rate[item] > 1);
    this.keepCase(target, breaks ? rate[item] : overload > 0 ? 1 : 0, overload, score);
    this.consider(target, false, overload, score);
    if (!breaks) return;
    this.broken[target] = item;
    this.consider(target, true, overload + weight[item], score + weight[item] * rate[item]);
  }

  private keepCase(target: number, price: number, overload: number, score: number): number {
    this.firstHalf[target] = NOT_SPLIT;
    this.cashPrice[target] = price;
    this.overload[target] = overload;
    this.score[target] = score;
    this.caseCap[target] = score - price * overload + (price > 1 ? (price - 1) * this.limit : 0);
    return this.caseCap[target];
  }

  private consider(target: number, takesBroken: boolean, overload: number, score: number): void {
    const net = overload > 0 ? score - overload : score;
    if (net <= this.bestScore || overload > this.limit) return;
    this.bestScore = net;
    this.bestCase = target;
    this.bestTakesBroken = takesBroken;
  }

  /** Gives the overload of the choice it writes. */
  private takeBestCase(): number {
    const { order, taken, parent, broken, bestCase } = this;
    for (let place = order.first; place < order.end; place++) taken[order.at(place)] = +(place < this.place[bestCase]);
    for (let at = bestCase; at > 0; at = parent[at]) taken[broken[parent[at]]] = 1 - (at & 1);
    if (!this.bestTakesBroken) return this.overload[bestCase];
    taken[broken[bestCase]] = 1;
    return this.overload[bestCase] + this.weight[broken[bestCase]];
  }

  /** Fills the room that rounding left with items from further down the order. */
  private flipWhileBetter(count: number, fromOverload: number): void {
    const { weight, rate, taken, limit } = this;
    for (let overload = fromOverload; ; ) {
      const direction = overload > 0 ? 1 : 0;
      let best = NO_ITEM;
      let bestGain = 0;
      for (let item = 0; item < count; item++) {
        if (taken[item] !== direction) continue;
        const shift = direction ? -weight[item] : weight[item];
        const gain = shift * rate[item] - (Math.max(0, overload + shift) - Math.max(0, overload));
        if (gain <= bestGain || overload + shift > limit) continue;
        best = item;
        bestGain = gain;
      }
      if (best === NO_ITEM) return;
      overload += direction ? -weight[best] : weight[best];
      taken[best] ^= 1;
      if (+(overload > 0) !== direction) return;
    }
  }
}
