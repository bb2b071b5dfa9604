import { receiptsOf } from "../adjacency.js";
import type { Leanings } from "./leanings.js";
import { SUBSET_ITEMS_MAX, SubsetSums } from "./subset-sums.js";
import type { Turn } from "./turns.js";

/** Small change is counted on for a sum within this many standard deviations of the mean of its subsets. */
const REACH = 1.5;
/** Where small change cannot make the sum, this many more invoices join it at a time. */
const WIDENING = 2;

/** Balances one company to the cent, in the way that costs the later ones least. False if there is none. */
export function giveChange(leanings: Leanings, turn: Turn): boolean {
  const { company } = turn;
  comeWithinReach(leanings, turn);
  const invoices = [...turn.change, ...turn.large].slice(0, SUBSET_ITEMS_MAX);
  for (let count = turn.change.length; count < invoices.length + WIDENING; count += WIDENING) {
    const change = invoices.slice(0, count);
    leanings.decideAll(change, 0);
    const sums = new SubsetSums(receiptsOf(leanings.network, company, change), change.length >> 1);
    const subsets = sums.matches(leanings.lackOf(company));
    if (subsets.length === 0) continue;
    const costs = subsets.map((subset) => {
      let cost = 0;
      for (const invoice of change.filter((_, item) => (subset >> item) & 1)) {
        cost += leanings.costOfFlip(company, invoice);
        leanings.flip(invoice);
      }
      leanings.decideAll(change, 0);
      return cost;
    });
    leanings.decideAll(change, subsets[placeOfLeast(costs)]);
    return true;
  }
  return false;
}

/** Where rounding left the company further off than its small change is likely to reach, flips large invoices. */
function comeWithinReach(leanings: Leanings, { company, change, large }: Turn): void {
  const [small, receipts] = [change, large].map((invoices) => receiptsOf(leanings.network, company, invoices));
  const reach = (REACH * Math.hypot(...small)) / 2;
  const beyondReach = (distance: number): number => Math.max(0, Math.abs(distance) - reach);
  leanings.decideAll(change, 0);
  let distance = leanings.lackOf(company) - small.reduce((sum, receipt) => sum + receipt, 0) / 2;
  while (beyondReach(distance) > 0) {
    const moves = receipts.map((receipt, item) => (leanings.share[large[item]] ? -receipt : receipt));
    // A flip is also charged its amount, so that a small one goes before a large one that does as much.
    const rates = moves.map((move, item) => {
      const gain = beyondReach(distance) - beyondReach(distance - move);
      return gain > 0 ? (leanings.costOfFlip(company, large[item]) + Math.abs(move)) / gain : Infinity;
    });
    if (rates.every((rate) => rate === Infinity)) return;
    const cheapest = placeOfLeast(rates);
    leanings.flip(large[cheapest]);
    distance -= moves[cheapest];
  }
}

function placeOfLeast(values: readonly number[]): number {
  return values.reduce((least, value, place) => (value < values[least] ? place : least), 0);
}
