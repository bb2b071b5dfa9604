import { type Core, NO_TWIN } from "../companies/core.js";
import type { FlowSolution } from "../flow/settle-in-part.js";
import type { Totals } from "../moves/incumbent.js";
import { highestReward, type Problem, rewardCeilingOf } from "../problem.js";
import type { Team } from "../runtime.js";
import { sharedArray } from "../shared-memory.js";
import { type Market, playRound, type RoundTerms } from "./round.js";
import { settlementShort } from "./trade-off.js";

/** The pull on an invoice grows with its amount to this power. Where money is ample, an even pull does better. */
const STIFFNESS_POWER = { ample: 0, tight: 0.3, fine: 0.1, fineAndThin: 0.25 };
/** Limits hold the answer back once they bind at this share of the deciding companies. */
const HELD_FROM_LIMITED_SHARE = 0.05;
/** Financing is scarce where the last unit lent settles more than five. */
const SCARCE_BELOW_REWARD = 0.2;
/** A network is thin, as a supply chain with no hubs is, when the mean invoice's company has fewer invoices than this. */
const THIN_BELOW_ITEMS = 30;

const STEERING = {
  /** Below this, prices converge too slowly to prove much. */
  rewardMin: 0.02,
  /** The most that a round moves the reward, as a share of it. */
  moveMax: 0.2,
  /** An error of one part in this many moves the reward by a full step. */
  gain: 3,
  /** The same for the budget's own error, which says more where the budget is tiny beside the settlement. */
  budgetGain: 0.3,
};

/** Invoices taken out of the companies' hands, each with whether it is settled. */
export type Fixings = ReadonlyMap<number, boolean>;

export interface Prices {
  readonly price: Float32Array;
  readonly reward: number;
}

/** Companies that each choose their own invoices, and the prices and reward that bring them to agree and to the goal. */
export class Decomposition {
  readonly market: Market;
  readonly fractionalSettlement: number;
  /** The share of the deciding companies whose credit limit holds the fractional optimum back. */
  readonly limitedShare: number;
  readonly isThin: boolean;
  reward: number;
  fixings: Fixings = new Map();
  /** Whether it works at a fixed reward, so low that only nearly perfect balances pay. */
  isFine = false;
  private rounds = 0;
  private direct = { settled: 0, open: 0 };

  /** Starts from the fractional optimum, whose prices already prove the flow bound. */
  constructor(
    readonly problem: Problem,
    readonly core: Core,
    flow: FlowSolution,
    private readonly team: Team,
    private readonly seed: number,
  ) {
    const count = core.invoice.length;
    const numbers = (): Float32Array => sharedArray(Float32Array, count);
    const choices = [sharedArray(Uint8Array, count), sharedArray(Uint8Array, count)] as const;
    const fixed = sharedArray(Int8Array, count);
    this.market = {
      stiffness: numbers(),
      price: numbers(),
      momentum: numbers(),
      mean: numbers(),
      weighedRate: numbers(),
      fixed,
      choices,
    };
    const itemsBeside = core.node.reduce((sum, node) => sum + core.start[node + 1] - core.start[node], 0);
    this.isThin = itemsBeside < THIN_BELOW_ITEMS * count;
    this.fractionalSettlement = flow.settlement;
    const limited = core.companyOf.filter((company) => flow.cashValue[company] > flow.leverage);
    this.limitedShare = limited.length / Math.max(1, core.companyOf.length);
    this.reward = Math.min(highestReward(problem.target), 1 / flow.leverage);
    const cashValue = (item: number): number => flow.cashValue[core.companyOf[core.node[item]]] * this.reward;
    for (let item = 0; item < count; item++) {
      const twin = core.twin[item];
      this.market.price[item] = twin === NO_TWIN ? 1 - core.pays[item] : (cashValue(item) + cashValue(twin)) / 2;
      this.market.mean[item] = flow.settled[core.invoice[item]] / core.amount[item];
      choices[1][item] = Math.round(this.market.mean[item]);
    }
    this.stiffen(this.isHeldByLimits || this.isFinancingScarce ? STIFFNESS_POWER.tight : STIFFNESS_POWER.ample);
    this.fix(this.fixings);
  }

  /** What the sizes of steps and pulls are measured in, since prices span the cost of a loan, or the reward if that is higher. */
  get scale(): number {
    return Math.max(1, this.reward);
  }

  get isHeldByLimits(): boolean {
    return this.limitedShare > HELD_FROM_LIMITED_SHARE;
  }

  get isFinancingScarce(): boolean {
    return this.reward < SCARCE_BELOW_REWARD;
  }

  /** Whether a hurdle sets the reward, and no budget pushes it lower. */
  get isAtHurdle(): boolean {
    return this.reward >= rewardCeilingOf(this.problem.target);
  }

  resume({ price, reward }: Prices): void {
    this.market.price.set(price);
    this.reward = reward;
  }

  /**
   * Turns a new decomposition to a low reward, which then stays. There a loan and a payout are about equally unwelcome,
   * so the flow's prices keep their slope in rewards, around half a loan.
   */
  beginFine(reward: number): void {
    const { twin, amount } = this.core;
    const { price, mean } = this.market;
    let [settled, worth] = [1, 0];
    for (let item = 0; item < twin.length; item++) {
      if (twin[item] === NO_TWIN) continue;
      settled += mean[item] * amount[item];
      worth += mean[item] * amount[item] * price[item];
    }
    for (let item = 0; item < twin.length; item++) {
      if (twin[item] !== NO_TWIN) price[item] = 1 / 2 + ((price[item] - worth / settled) * reward) / this.reward;
    }
    this.isFine = true;
    this.reward = reward;
    this.stiffen(this.isThin ? STIFFNESS_POWER.fineAndThin : STIFFNESS_POWER.fine);
  }

  fix(fixings: Fixings): void {
    const { core, market, problem } = this;
    this.fixings = fixings;
    market.fixed.fill(0);
    for (let item = 0; item < core.invoice.length && fixings.size > 0; item++) {
      if (fixings.has(core.invoice[item])) market.fixed[item] = fixings.get(core.invoice[item]) ? 1 : -1;
    }
    this.direct = { settled: 0, open: 0 };
    for (const invoice of core.direct) {
      if (!fixings.has(invoice)) this.direct.open += problem.network.amount[invoice];
      else if (fixings.get(invoice)) this.direct.settled += problem.network.amount[invoice];
    }
  }

  /** Plays a round, then moves the reward toward the goal by up to `rewardStep` of itself. */
  async round(terms: Omit<RoundTerms, "number" | "seed" | "reward">, rewardStep: number): Promise<Totals> {
    const { core, market, reward, seed } = this;
    const round = { core, market, terms: { ...terms, reward, seed, number: this.rounds++ } };
    const direct = this.direct.settled + (reward > 1 ? this.direct.open : 0);
    const totals = { settlement: direct, financing: direct };
    for (const part of await this.team.map(playRound, round, core.partStart.length - 1)) {
      totals.settlement += part.settlement;
      totals.financing += part.financing;
    }
    if (!this.isFine) this.steer(totals, rewardStep);
    return totals;
  }

  /** The invoices that the companies have mostly settled of late. */
  consensus(): Uint8Array {
    const { invoice, direct } = this.core;
    const { mean } = this.market;
    const selected = new Uint8Array(this.problem.network.amount.length);
    for (let item = 0; item < invoice.length; item++) selected[invoice[item]] = +(mean[item] > 0.5);
    for (const index of direct) selected[index] = +(this.fixings.get(index) ?? this.reward > 1);
    return selected;
  }

  private stiffen(power: number): void {
    const { amount, meanAmount } = this.core;
    this.market.stiffness.set(amount.map((size) => (size / meanAmount) ** power));
  }

  private steer(totals: Totals, step: number): void {
    const short = settlementShort(this.problem.target, totals, this.reward);
    // Direct invoices come in all at once at a reward of 1, so that is where it rests while they can close the gap.
    if (this.reward === 1 && short >= 0 && short <= this.direct.open) return;
    const hasBudget = this.problem.target.kind === "financing";
    const bySettlement = STEERING.gain / Math.max(1, totals.settlement);
    const byBudget = hasBudget ? (STEERING.budgetGain * this.reward) / Math.max(1, totals.financing) : 0;
    const error = Math.max(-1, Math.min(1, short * Math.max(bySettlement, byBudget)));
    const move = Math.max(-STEERING.moveMax, Math.min(STEERING.moveMax, step * error));
    const next = Math.min(highestReward(this.problem.target), Math.max(STEERING.rewardMin, this.reward * (1 + move)));
    this.reward = (next - 1) * (this.reward - 1) < 0 ? 1 : next;
  }
}
