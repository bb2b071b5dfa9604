import type { Decomposition, Fixings, Prices } from "./decomposition.js";
import type { Pricing } from "./price.js";

export interface Branch {
  readonly fixings: Fixings;
  /** The parent's, to start from and to rank by. */
  readonly prices: Prices;
  readonly outlook: number;
}

/** An invoice is a lump when the part of it in doubt is at least this share of the settlement. */
const LUMP_SHARE = 0.004;
/** Direct invoices are in doubt when the reward is near what they cost. */
const DIRECT_REWARD = 0.9;
/** No company chooses a direct invoice, so it counts as if it were settled this often. */
const DIRECT_SHARE = 0.25;

/**
 * One reward cannot steer an invoice that is large beside the goal: it comes in whole or not at all, and the rest must
 * adapt. So the largest such invoice gives two branches, one with it and one without. None when there is no lump.
 */
export function branchOnLump(decomposition: Decomposition, pricing: Pricing): Branch[] {
  const { core, fixings, problem, fractionalSettlement } = decomposition;
  let lump = { invoice: -1, doubt: LUMP_SHARE * fractionalSettlement };
  const consider = (invoice: number, share: number): void => {
    const doubt = problem.network.amount[invoice] * Math.min(share, 1 - share);
    if (doubt > lump.doubt && !fixings.has(invoice)) lump = { invoice, doubt };
  };
  for (let item = 0; item < core.invoice.length; item++) consider(core.invoice[item], pricing.settledShare[item]);
  if (pricing.reward > DIRECT_REWARD) for (const invoice of core.direct) consider(invoice, DIRECT_SHARE);
  if (lump.invoice < 0) return [];
  const prices = { price: pricing.price, reward: pricing.reward };
  return [false, true].map((settled) => ({
    fixings: new Map([...fixings, [lump.invoice, settled]]),
    prices,
    outlook: pricing.outlook,
  }));
}
