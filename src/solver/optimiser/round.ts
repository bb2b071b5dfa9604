import { type Core, NO_TWIN } from "../companies/core.js";
import { Knapsack } from "../companies/knapsack.js";
import type { Totals } from "../moves/incumbent.js";

/** What the companies carry from round to round, by item. Both copies of an invoice hold the same price and mean. */
export interface Market {
  /** What cash is taken to be worth midway along the invoice, where a loan costs 1. */
  readonly price: Float32Array;
  /** Scales the pull and its steps, so that large invoices are decided first and small ones adapt to them. */
  readonly stiffness: Float32Array;
  readonly momentum: Float32Array;
  /** How often the invoice was settled of late, over both copies. */
  readonly mean: Float32Array;
  /** The rate at which the item's company last weighed it. */
  readonly weighedRate: Float32Array;
  /** 1 where the invoice has to be settled, -1 where it must not be. */
  readonly fixed: Int8Array;
  /** Whether each copy settles its invoice: one array for even rounds and one for odd, so no thread reads a write. */
  readonly choices: readonly [Uint8Array, Uint8Array];
}

export interface RoundTerms {
  readonly number: number;
  readonly seed: number;
  /** What a unit settled is worth, where a unit lent costs 1. */
  readonly reward: number;
  /** How far a price moves against a disagreement. */
  readonly step: number;
  /** How hard each copy is pulled toward the recent mean of both. */
  readonly pull: number;
  /** The loss, in minor units, that is not worth a company's search. */
  readonly tolerance: number;
  readonly splitsMax: number;
  readonly temper: Temper;
}

/** How companies answer each other. */
export interface Temper {
  /** The weight of the last round in an invoice's recent mean. */
  readonly meanWeight: number;
  /** The share of the companies that sit out a round under a pull. */
  readonly sittingOut: number;
}

export const TEMPERS = {
  /** Two companies that each adopt the other's last choice would swap for ever, unless one now and then sits out. */
  calm: { meanWeight: 0.42, sittingOut: 0.25 },
  /** Companies that answer at once can bear far larger steps, and so try more choices. Hubs would swing wildly. */
  bold: { meanWeight: 0.3, sittingOut: 0.02 },
};

export interface Round {
  readonly core: Core;
  readonly market: Market;
  readonly terms: RoundTerms;
}

/** The share of its last move that a price makes again. */
const MOMENTUM = 0.62;
/** So high a worth that no company goes against a fixed invoice. */
const FIXING_RATE = 1000;
/** Keeps decaying values away from subnormal numbers, which are slow. */
const FLOOR = 1e-20;

/**
 * A task: one part's companies move their prices against last round's disagreements, then choose again. Gives the
 * totals of their own choices, counting half of an invoice for each of two copies.
 */
export function playRound(round: Round, part: number): Totals {
  const { core, market, terms } = round;
  const knapsack = Knapsack.forItems(core.itemsMax);
  const totals = { settlement: 0, financing: 0 };
  for (let node = core.partStart[part]; node < core.partStart[part + 1]; node++) {
    const regret = reprice(round, node, knapsack);
    const sitsOut = terms.pull > 0 && chance(node, terms) < terms.temper.sittingOut;
    if (terms.number === 0 || (regret > terms.tolerance && !sitsOut)) {
      const count = core.start[node + 1] - core.start[node];
      knapsack.solve(count, core.isOwed[node], core.limit[node], terms.tolerance, terms.splitsMax);
      adoptIfBetter(round, node, knapsack);
    }
    addUp(core, market.choices[terms.number & 1], node, totals);
  }
  return totals;
}

/** Loads the knapsack, and gives the most that choosing again could gain from the rates' moves since it last chose. */
function reprice({ core, market, terms }: Round, node: number, { weight, rate }: Knapsack): number {
  const { amount, pays, twin } = core;
  const { price, momentum, mean, weighedRate, fixed, stiffness } = market;
  const { reward, step, pull } = terms;
  const { meanWeight } = terms.temper;
  const pulling = +(pull > 0);
  const before = market.choices[(terms.number + 1) & 1];
  const now = market.choices[terms.number & 1];
  const first = core.start[node];
  const end = core.start[node + 1];
  let regret = 0;
  // Written without branches, which the processor could not predict here.
  for (let item = first; item < end; item++) {
    const side = 2 * pays[item] - 1;
    const own = before[item];
    const alone = twin[item] >>> 31;
    const other = before[twin[item] + alone * (item - NO_TWIN)];
    const push = MOMENTUM * momentum[item] + side * (other - own) + FLOOR;
    const itemPrice = price[item] + step * (1 + pulling * (stiffness[item] - 1)) * push;
    const itemMean = mean[item] + meanWeight * (0.5 * (own + other) - mean[item]) + FLOOR;
    const worth =
      0.5 * reward * (1 + alone) +
      pull * stiffness[item] * (2 * itemMean - 1) +
      FIXING_RATE * Math.max(1, reward) * fixed[item];
    const itemRate = itemPrice + side * worth;
    const moved = side * (1 - 2 * own) * (itemRate - weighedRate[item]);
    regret += amount[item] * (moved + Math.abs(moved));
    momentum[item] = push;
    price[item] = itemPrice;
    mean[item] = itemMean;
    now[item] = own;
    weight[item - first] = amount[item];
    rate[item - first] = itemRate;
  }
  return regret / 2;
}

/** The knapsack's search is cut short, so the choice of the round before may still be the better one. */
function adoptIfBetter({ core, market, terms }: Round, node: number, { weight, rate, taken }: Knapsack): void {
  const { pays } = core;
  const { weighedRate } = market;
  const choice = market.choices[terms.number & 1];
  const first = core.start[node];
  const count = core.start[node + 1] - first;
  let gain = 0;
  let keptOverload = -core.isOwed[node];
  let newOverload = keptOverload;
  for (let item = 0; item < count; item++) {
    const kept = 1 - (choice[first + item] ^ pays[first + item]);
    gain += (taken[item] - kept) * weight[item] * rate[item];
    keptOverload += kept * weight[item];
    newOverload += taken[item] * weight[item];
    weighedRate[first + item] = rate[item];
  }
  if (keptOverload <= core.limit[node] && gain <= Math.max(0, newOverload) - Math.max(0, keptOverload)) return;
  for (let item = 0; item < count; item++) choice[first + item] = 1 - (taken[item] ^ pays[first + item]);
}

function addUp(core: Core, choice: Uint8Array, node: number, totals: { settlement: number; financing: number }): void {
  const { amount, pays, twin } = core;
  const end = core.start[node + 1];
  let settlement = 0;
  let shortfall = -core.cash[node];
  let paidByLoans = 0;
  for (let item = core.start[node]; item < end; item++) {
    const settled = choice[item] * amount[item];
    const alone = twin[item] >>> 31;
    settlement += (1 + alone) * settled;
    shortfall += (2 * pays[item] - 1) * settled;
    paidByLoans += alone * (1 - pays[item]) * settled;
  }
  totals.settlement += settlement / 2;
  totals.financing += Math.max(0, shortfall) + paidByLoans;
}

/** A number in [0, 1) that looks random but depends on the seed, node and round alone, not on the thread. */
function chance(node: number, { number, seed }: RoundTerms): number {
  const mixed = Math.imul(node ^ Math.imul(number + Math.imul(seed, 0x27d4eb2f), 0x9e3779b1), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 0) / 2 ** 32;
}
