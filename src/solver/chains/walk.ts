import type { Core } from "../companies/core.js";
import { NO_ITEM } from "../companies/rate-order.js";
import { isBetter, type Totals } from "../moves/incumbent.js";
import { highestReward, rewardCeilingOf, type Target } from "../problem.js";
import { Random } from "../random.js";
import { progressOf, type TaskContext } from "../runtime.js";
import { Balances, type Snapshot } from "./balances.js";
import { EjectionChain } from "./ejection-chain.js";

export interface WalkOrder {
  readonly core: Core;
  readonly target: Target;
  /** It keeps the credit limits, but may miss the goal. */
  readonly from: Snapshot;
  readonly cashValues: Float64Array;
  readonly reward: number;
  readonly rewardMin: number;
  readonly temperatureMin: number;
  /**
   * By walker: the first softness of a company with ten invoices, which is the imbalance that counts for little there.
   * It grows with the square of their number.
   */
  readonly softness: readonly number[];
  /** Two items for each of the graph's close-amount paths, both at the company in the middle. */
  readonly paths: Int32Array;
  readonly steps: number;
  readonly seed: number;
  readonly threads: number;
}

/** Amounts are in mean invoices. */
const WALK = {
  /** The first temperature, which falls in a straight line to 0. Far above the reward it would melt the answer. */
  temperaturePerReward: 0.2,
  temperatureMax: 0.04,
  /** Softness falls with this power of the way left, and is gone at this share of the walk. */
  hardening: 4,
  hardFrom: 0.85,
  /** The shares of chains that start at a company drawn by its waste, and on one of the graph's paths. */
  wasteStarts: 0.4,
  pathStarts: 0.2,
  /** The reward is steered once a round. A walk has at least so many rounds, each of at most so many flips. */
  roundsMin: 300,
  roundStepsMax: 10_000,
  /** Of the time left. Walkers that follow each other on one thread share it. */
  timeShare: 0.9,
};

/** The error is the logarithm of how far the goal is missed. */
const STEERING = {
  /** A lasting move of the reward, and one for this round only: each per unit of error, and its cap. */
  drift: 0.5,
  driftMax: 0.03,
  lean: 3,
  leanMax: 0.5,
  /** Settlement answers to the reward far less than financing does. */
  settlementGain: 10,
  /** The share of the waste that softness hides which later flips are expected to work off, and so is not counted. */
  workedOffShare: 0.5,
};

/** A task: anneals with ejection chains while the reward is steered to the goal. Gives the best selection it passed. */
export function walk(order: WalkOrder, walker: number, context: TaskContext): Uint8Array {
  const { core, target, from, cashValues, steps } = order;
  const random = new Random(order.seed + walker);
  const balances = new Balances(core, from);
  const chain = new EjectionChain(balances);
  const selected = from.selected.slice();
  let best: Totals = from;
  let { reward } = order;
  const rounds = Math.max(WALK.roundsMin, Math.ceil(steps / WALK.roundStepsMax));
  const seconds = context.secondsLeft();
  const timeShare = WALK.timeShare / Math.ceil((order.softness.length - walker) / order.threads);
  balances.setPrices(reward, cashValues);
  for (let round = 0; round < rounds && context.secondsLeft() > 0; round++) {
    const timeUsed = Number.isFinite(seconds) ? (1 - context.secondsLeft() / seconds) / timeShare : 0;
    const along = progressOf(round / rounds, timeUsed);
    if (along >= 1) break;
    const unit = core.meanAmount * Math.max(1, reward);
    const fade = Math.max(0, 1 - along / WALK.hardFrom) ** WALK.hardening;
    const error = errorOf(target, balances, soften(balances, order.softness[walker] * unit * fade));
    reward *= Math.exp(clamp(STEERING.drift * error, STEERING.driftMax));
    reward = Math.min(highestReward(target), Math.max(order.rewardMin, reward));
    const leaning = reward * Math.exp(clamp(STEERING.lean * error, STEERING.leanMax));
    balances.setPrices(Math.min(rewardCeilingOf(target), leaning), cashValues);
    const temperature =
      unit *
      (1 - along) *
      Math.min(WALK.temperatureMax, Math.max(order.temperatureMin, WALK.temperaturePerReward * reward));
    const wasteful = drawnByWaste(balances, random);
    while (chain.steps < ((round + 1) / rounds) * steps) {
      const allowedCost = -temperature * Math.log(1 - random.next());
      const draw = random.next();
      if (draw < WALK.wasteStarts && wasteful.length > 0) {
        const node = wasteful[random.below(wasteful.length)];
        chain.attempt(core.start[node] + random.below(core.start[node + 1] - core.start[node]), NO_ITEM, allowedCost);
      } else if (draw > 1 - WALK.pathStarts && order.paths.length > 0) {
        const path = 2 * random.below(order.paths.length / 2);
        const [first, second] = [order.paths[path], order.paths[path + 1]];
        chain.attempt(first, balances.shift[first] * balances.shift[second] < 0 ? second : NO_ITEM, allowedCost);
      } else chain.attempt(random.below(core.invoice.length), NO_ITEM, allowedCost);
    }
    if (!isBetter(target, balances, best)) continue;
    best = { settlement: balances.settlement, financing: balances.financing };
    balances.writeTo(selected);
  }
  return selected;
}

/** Sets every company's softness, and gives the waste that it hides. */
function soften(balances: Balances, atTenInvoices: number): number {
  const { core, softness, position } = balances;
  let hidden = 0;
  for (let node = 0; node < softness.length; node++) {
    const tens = (core.start[node + 1] - core.start[node]) / 10;
    softness[node] = atTenInvoices * tens * tens;
    hidden += balances.waste(node, position[node]) - balances.softWaste(node, position[node]);
  }
  return hidden;
}

function errorOf(target: Target, { settlement, financing, reward }: Balances, hiddenWaste: number): number {
  if (target.kind === "settlement") return STEERING.settlementGain * Math.log((1 + target.atLeast) / (1 + settlement));
  const expected = Math.max(0, financing - (STEERING.workedOffShare * hiddenWaste) / Math.max(1, reward));
  return Math.log((1 + target.atMost) / (1 + expected));
}

/** About as many nodes as there are, each as often as its share of the waste. */
function drawnByWaste(balances: Balances, random: Random): number[] {
  const wastes = balances.position.map((position, node) => balances.softWaste(node, position));
  const mean = wastes.reduce((sum, waste) => sum + waste, 0) / wastes.length;
  const nodes: number[] = [];
  for (let node = 0, due = random.next(); node < wastes.length && mean > 0; node++) {
    for (due += wastes[node] / mean; due >= 1; due--) nodes.push(node);
  }
  return nodes;
}

function clamp(value: number, sizeMax: number): number {
  return Math.max(-sizeMax, Math.min(sizeMax, value));
}
