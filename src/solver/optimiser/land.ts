import { type Core, NO_TWIN } from "../companies/core.js";
import { Knapsack } from "../companies/knapsack.js";
import type { Configuration } from "../configuration.js";
import { flipAll } from "../moves/guards.js";
import { isBetter, type Totals } from "../moves/incumbent.js";
import { rewardCeilingOf, scoreOf } from "../problem.js";
import type { Random } from "../random.js";
import { invoicesOf, reweigh } from "./reweigh.js";
import { changeFrom } from "./trade-off.js";

interface Move extends Totals {
  readonly invoices: readonly number[];
}

export interface Landing {
  readonly core: Core;
  readonly reward: number;
  readonly random: Random;
  shouldStop(): boolean;
}

/** How the reward is varied while moves are gathered. */
interface Variation {
  readonly byCompany: () => number;
  readonly byInvoice?: () => number;
  readonly offersDirect: boolean;
}

/** A spread is the share by which the reward is varied. An approach to the goal starts at the first. */
const FIRST_SPREAD = 0.02;
/** The spread doubles after each approach that leaves more than this share of the distance, up to the widest. */
const SLOW_APPROACH = 0.7;
const WIDEST_SPREAD = 100;
const APPROACHES_MAX = 60;
/** Refining takes these in turn. */
const REFINING_SPREADS = [0.04, 0.08, 0.16, 0.32, 0.64];
/** The knapsack over the moves splits up to this many cases, and stops within less than a minor unit of its best. */
const SPLITS_MAX = 200;
const TOLERANCE = 0.5;

/**
 * Brings a configuration that is good at the reward onto the goal. It collects what companies would do at a somewhat
 * higher or lower reward, and picks among these moves the set that meets the goal at least cost.
 */
export function land(configuration: Configuration, landing: Landing): void {
  const { target } = configuration.problem;
  const towardGoal = target.kind === "settlement" ? 1 : -1;
  // At a hurdle's own reward, what is left of the budget is better not lent.
  const spareMax = landing.reward >= rewardCeilingOf(target) ? Infinity : landing.core.meanAmount;
  const isNear = (): boolean => configuration.meetsTarget() && -shortfall(configuration) <= spareMax;
  for (let tries = 0, spread = FIRST_SPREAD; tries < APPROACHES_MAX && spread < WIDEST_SPREAD; tries++) {
    if (isNear() || landing.shouldStop()) return;
    const before = shortfall(configuration);
    const factor = (1 + spread) ** (towardGoal * Math.sign(before));
    const variation = { byCompany: () => factor, offersDirect: landing.reward * factor >= 1 };
    applyBest(configuration, gatherMoves(configuration, landing, variation));
    if (shortfall(configuration) / before > SLOW_APPROACH) spread *= 2;
  }
}

/** Trades moves in both directions against each other, which also uses up what the goal has to spare. */
export function refine(configuration: Configuration, landing: Landing, tries: number): void {
  for (let done = 0; done < tries && !landing.shouldStop(); done++) {
    const spread = REFINING_SPREADS[done % REFINING_SPREADS.length];
    const draw = (width: number): number => Math.exp(width * (2 * landing.random.next() - 1));
    const variation = { byCompany: () => draw(spread), byInvoice: () => draw(spread), offersDirect: true };
    applyBest(configuration, gatherMoves(configuration, landing, variation));
  }
}

/** How far the goal is missed; negative for what there is to spare. */
function shortfall({ problem: { target }, settlement, financing }: Configuration): number {
  return target.kind === "settlement" ? target.atLeast - settlement : financing - target.atMost;
}

/** Moves that share no deciding company, so that their effects simply add up. */
function gatherMoves(configuration: Configuration, { core, reward, random }: Landing, variation: Variation): Move[] {
  const moves: Move[] = [];
  const busy = new Uint8Array(core.companyOf.length);
  const nodes = Int32Array.from(busy.keys());
  random.shuffle(nodes);
  for (const node of nodes) {
    if (busy[node]) continue;
    const items = reweigh(configuration, core, node, reward * variation.byCompany(), variation.byInvoice);
    if (items.length === 0) continue;
    const others = items.filter((item) => core.twin[item] !== NO_TWIN).map((item) => core.node[core.twin[item]]);
    if (others.some((other) => busy[other])) continue;
    const invoices = invoicesOf(core, items);
    const change = changeFrom(configuration, invoices);
    if (!change) continue;
    moves.push({ settlement: change.settlement, financing: change.financing, invoices });
    for (const involved of [node, ...others]) busy[involved] = 1;
  }
  for (const invoice of core.direct) {
    const change = configuration.settlementChange(invoice);
    if (change < 0 || variation.offersDirect)
      moves.push({ settlement: change, financing: change, invoices: [invoice] });
  }
  return moves;
}

function applyBest(configuration: Configuration, moves: readonly Move[]): void {
  const { target } = configuration.problem;
  // Seen from the goal, a move uses up some slack and yields something. One that frees slack is weighed undone.
  const uses = (move: Move): number => (target.kind === "settlement" ? -move.settlement : move.financing);
  const yields = (move: Move): number =>
    target.kind === "settlement" ? -move.financing : scoreOf(target, move.settlement, move.financing);
  const weighed = moves.filter((move) => uses(move) !== 0).sort((a, b) => Math.abs(uses(b)) - Math.abs(uses(a)));
  const knapsack = Knapsack.forItems(weighed.length);
  let capacity = -shortfall(configuration);
  weighed.forEach((move, item) => {
    knapsack.weight[item] = Math.abs(uses(move));
    knapsack.rate[item] = yields(move) / uses(move);
    capacity -= Math.min(0, uses(move));
  });
  knapsack.solve(weighed.length, Math.max(0, capacity), 0, TOLERANCE, SPLITS_MAX);
  const chosen = [
    ...weighed.filter((move, item) => knapsack.taken[item] === +(uses(move) > 0)),
    ...moves.filter((move) => uses(move) === 0 && yields(move) > 0),
  ].flatMap((move) => move.invoices);
  const before = { settlement: configuration.settlement, financing: configuration.financing };
  flipAll(configuration, chosen);
  if (!isBetter(target, configuration, before)) flipAll(configuration, chosen);
}
