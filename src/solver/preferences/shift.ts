import type { Configuration } from "../configuration.js";
import { budgetOf } from "../moves/guards.js";
import { Shortlist } from "../moves/shortlist.js";
import { hurdleOf, scoreOf, type Target } from "../problem.js";
import type { Random } from "../random.js";
import { exchange } from "./exchange.js";
import type { Preference } from "./preference.js";
import { rebalance } from "./rebalance.js";

/**
 * The most one preference may cost: this share more financing for an inclusion, or this share of the score otherwise.
 * Under a budget alone, the score is the settlement.
 */
const PREFERENCE_PRICE = { financing: 0.1, score: 0.04 };

/** What a unit of the preference may cost, round by round: the cheapest gains are taken first. */
const PREFERENCE_RATES = [1 / 128, 1 / 32, 1 / 16, 1 / 8, 3 / 16, 1 / 4, 3 / 8, 1 / 2, 3 / 4, 1, 2, 4];
/** It gives up after this many rounds that overspent or missed the goal. */
const FAILED_ROUNDS_MAX = 4;
/** The share of the invoices from which the worth of settlement is estimated. */
const MARGINAL_SHARE = 0.02;

/**
 * Trades the goal's optimum for a preference, within its price. A round exchanges invoices, then goes back to the goal;
 * one that misses the goal, overspends or gains nothing is undone, so the result is never worse than the start.
 */
export function shiftToward(configuration: Configuration, preference: Preference, random: Random): void {
  const { selected } = configuration;
  const settlementRate = marginalRate(configuration);
  const { target, priceLeft } = termsFor(configuration, settlementRate);
  const order = new Int32Array(selected.length).map((_, invoice) => invoice);
  let failedRounds = 0;
  for (const rate of PREFERENCE_RATES) {
    const before = { selected: selected.slice(), measure: preference.measure() };
    const rates = { settlement: settlementRate, preference: rate };
    // Costs are estimates, so a round that overspent is followed by a more careful one.
    let stake = priceLeft() / 2 ** failedRounds;
    random.shuffle(order);
    for (let place = 0; place < order.length && stake >= 0; place++) {
      const invoice = order[place];
      if (!selected[invoice] && preference.gainOf(invoice) > 0)
        stake -= exchange(configuration, preference, rates, invoice);
    }
    rebalance(configuration, preference, rate, target);
    const isWithinTerms = priceLeft() >= 0;
    if (isWithinTerms && preference.measure() > before.measure) continue;
    for (let invoice = 0; invoice < selected.length; invoice++) {
      if (selected[invoice] !== before.selected[invoice]) preference.flip(invoice);
    }
    if (!isWithinTerms && ++failedRounds === FAILED_ROUNDS_MAX) return;
  }
}

interface ShiftTerms {
  readonly target: Target;
  /** What is left of the price, in financing; negative when it is overspent or the target is missed. */
  priceLeft(): number;
}

function termsFor(configuration: Configuration, settlementRate: number): ShiftTerms {
  const { problem, settlement, financing } = configuration;
  if (problem.target.kind === "financing") {
    const hurdle = hurdleOf(problem.target);
    const score = (): number => scoreOf(problem.target, configuration.settlement, configuration.financing);
    const floor = score() * (1 - PREFERENCE_PRICE.score);
    const priceLeft = (): number =>
      configuration.financing > budgetOf(configuration) || score() < floor
        ? -1
        : (score() - floor) * (hurdle > 0 ? 1 / hurdle : settlementRate);
    // A hurdle's budget is not there to be used up, so its rounds go back to the settlement that they began with.
    return { target: hurdle > 0 ? { kind: "settlement", atLeast: settlement } : problem.target, priceLeft };
  }
  // Where credit limits put the inclusion out of reach, what was reached is kept instead.
  const atLeast = Math.min(problem.target.atLeast, settlement);
  const ceiling = financing * (1 + PREFERENCE_PRICE.financing);
  return {
    target: { kind: "settlement", atLeast },
    priceLeft: () => (configuration.settlement < atLeast ? -1 : ceiling - configuration.financing),
  };
}

/** The financing that a unit of settlement is worth at the margin: what dropping the dearest invoices would save. */
function marginalRate(configuration: Configuration): number {
  const { network, selected } = configuration;
  const dearest = new Shortlist(Math.ceil(selected.length * MARGINAL_SHARE));
  for (let invoice = 0; invoice < selected.length; invoice++) {
    if (selected[invoice]) dearest.offer(invoice, -configuration.financingChange(invoice) / network.amount[invoice]);
  }
  let [saved, dropped] = [0, 0];
  for (const invoice of dearest.drain()) {
    saved -= configuration.financingChange(invoice);
    dropped += network.amount[invoice];
  }
  return saved > 0 ? saved / dropped : 0;
}
