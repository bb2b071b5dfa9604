import { Shortlist } from "./shortlist.js";

export const NEVER = Number.NEGATIVE_INFINITY;
/** The most rankings. Each keeps this share of the invoices, and at least the least. */
const ROUNDS_MAX = 256;
const SHORTLIST_MIN = 64;
const SHORTLIST_SHARE = 1 / 32;

export interface NeedToCover {
  /** What is still missing; done at 0 or less. */
  need(): number;
  /** How good flipping the invoice is as things stand, or NEVER. */
  scoreOf(invoice: number, need: number): number;
  flip(invoice: number): void;
}

/** Flips the best invoices until a need is covered or none helps. Scores age, so it ranks anew as the need halves. */
export function coverGreedily(invoiceCount: number, { need, scoreOf, flip }: NeedToCover): void {
  const shortlist = new Shortlist(Math.max(SHORTLIST_MIN, Math.ceil(invoiceCount * SHORTLIST_SHARE)));
  for (let round = 0; round < ROUNDS_MAX && need() > 0; round++) {
    const needed = need();
    for (let invoice = 0; invoice < invoiceCount; invoice++) shortlist.offer(invoice, scoreOf(invoice, needed));
    const best = shortlist.drain();
    if (best.length === 0) return;
    const scores = Float64Array.from(best, (invoice) => scoreOf(invoice, needed));
    for (let place = 0; place < best.length && need() > needed / 2; place++) {
      if (scoreOf(best[place], needed) >= scores[place]) flip(best[place]);
    }
  }
}
