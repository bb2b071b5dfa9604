import type { Configuration } from "../configuration.js";
import { flipAll } from "../moves/guards.js";
import type { Random } from "../random.js";
import { equalAmounts, settleEqualCycles } from "./equal-cycles.js";
import { Router } from "./router.js";

export interface Balancing {
  readonly random: Random;
  readonly sweeps: number;
  shouldStop(): boolean;
}

/** The most chains in which one invoice's amount is passed back. */
const CHAINS_MAX = 30;
/** A first chain of any amount, even too large, varies the ways in which change is given. */
const OVERSHOOT_CHANCE = 0.8;
/** The share of an invoice that taking it in may cost in settlement: small losses open the way to later gains. */
const LOSS_SHARE = 0.5;
/** A sweep that adds less than this share of the settlement is the last. */
const GAIN_MIN = 0.002;
/** Where amounts seldom repeat, a sweep is long and gains nothing, which shows after this many invoices. */
const SAMPLE = 10_000;
/** They must have changed the settlement by this share. */
const SAMPLE_CHANGE_MIN = 1e-4;

/**
 * Settles more while every net position stays as it is, to the cent: first cycles of equal amounts, then any invoice
 * whose amount its creditor can pass back to its debtor in several such chains, as one gives change for a note.
 */
export function settleForFree(configuration: Configuration, { random, sweeps, shouldStop }: Balancing): void {
  const groups = equalAmounts(configuration.network.amount);
  const router = new Router(configuration);
  const invoices = Int32Array.from(configuration.selected.keys());
  for (let sweep = 0, before = -1; !shouldStop(); sweep++) {
    for (const equals of groups) if (!shouldStop()) settleEqualCycles(configuration, equals);
    if (sweep === sweeps || configuration.settlement <= before * (1 + GAIN_MIN)) return;
    before = configuration.settlement;
    random.shuffle(invoices);
    for (const [index, invoice] of invoices.entries()) {
      if (index % 1024 === 0 && shouldStop()) return;
      if (sweep === 0 && index === SAMPLE && Math.abs(configuration.settlement / before - 1) < SAMPLE_CHANGE_MIN)
        return;
      if (!configuration.selected[invoice]) settleWithChange(configuration, router, invoice, random);
    }
  }
}

function settleWithChange(configuration: Configuration, router: Router, invoice: number, random: Random): void {
  const { network, settlement } = configuration;
  const tills = sharedTills(router, network.creditor[invoice], network.debtor[invoice]);
  const flipped = [invoice];
  configuration.flip(invoice);
  let owed = network.amount[invoice];
  let chains = 0;
  const pass = ([creditorTill, debtorTill]: readonly [number, number]): boolean => {
    const chain =
      owed > 0 ? router.chain(creditorTill, debtorTill, invoice) : router.chain(debtorTill, creditorTill, invoice);
    if (!chain) return false;
    flipAll(configuration, chain);
    flipped.push(...chain);
    owed -= Math.sign(owed) * router.tillAmount[creditorTill];
    return ++chains < CHAINS_MAX;
  };
  if (tills.length > 0 && random.next() < OVERSHOOT_CHANCE) pass(tills[random.below(tills.length)]);
  for (const pair of tills) while (router.tillAmount[pair[0]] <= Math.abs(owed) && pass(pair));
  if (owed !== 0 || configuration.settlement < settlement - LOSS_SHARE * network.amount[invoice])
    flipAll(configuration, flipped);
}

/** The two companies' tills of each amount that both have, largest first. */
function sharedTills({ firstTill, tillAmount }: Router, one: number, other: number): [number, number][] {
  const pairs: [number, number][] = [];
  let [left, right] = [firstTill[one + 1] - 1, firstTill[other + 1] - 1];
  while (left >= firstTill[one] && right >= firstTill[other]) {
    if (tillAmount[left] === tillAmount[right]) pairs.push([left--, right--]);
    else if (tillAmount[left] > tillAmount[right]) left--;
    else right--;
  }
  return pairs;
}
