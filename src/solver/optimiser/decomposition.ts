import type { FlowSolution } from "../flow/settle-in-part.js";
import type { Totals } from "../moves/incumbent.js";
import type { Problem } from "../problem.js";
import type { Team } from "../runtime.js";
import { sharedArray } from "../shared-memory.js";
import { type Core, NO_TWIN } from "./core.js";
import type { Market, RoundTerms } from "./round.js";
import { settlementShort } from "./trade-off.js";

const MOST_REWARD = 8;
const LEAST_REWARD = 0.02;
const MOST_REWARD_MOVE = 0.2;
const FULL_SCALE_PER_REWARD = 4;
/** An error of one part in this many moves the reward by a full step. */
const STEERING_GAIN = 3;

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
  reward: number;
  fixings: Fixings = new Map();
  /** The part of a budget that the reward is steered to leave unspent. */
  budgetHeldBack = 0;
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
    this.market = { price: numbers(), momentum: numbers(), mean: numbers(), weighedRate: numbers(), fixed, choices };
    this.fractionalSettlement = flow.settlement;
    this.reward = Math.min(MOST_REWARD, 1 / flow.leverage);
    const cashValue = (item: number): number => flow.cashValue[core.companyOf[core.node[item]]] * this.reward;
    for (let item = 0; item < count; item++) {
      const twin = core.twin[item];
      this.market.price[item] = twin === NO_TWIN ? 1 - core.pays[item] : (cashValue(item) + cashValue(twin)) / 2;
      this.market.mean[item] = flow.settled[core.invoice[item]] / core.amount[item];
      choices[1][item] = Math.round(this.market.mean[item]);
    }
    this.fix(this.fixings);
  }

  /** What the sizes of steps and pulls are measured in, since rates spread about as widely as the reward is high. */
  get scale(): number {
    return Math.max(Math.min(1, FULL_SCALE_PER_REWARD * this.reward), this.reward);
  }

  resume({ price, reward }: Prices): void {
    this.market.price.set(price);
    this.reward = reward;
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
  async round(
    terms: Pick<RoundTerms, "step" | "pull" | "tolerance" | "mostSplits">,
    rewardStep: number,
  ): Promise<Totals> {
    const { core, market, reward, seed } = this;
    const round = { core, market, terms: { ...terms, reward, seed, number: this.rounds++ } };
    const direct = this.direct.settled + (reward > 1 ? this.direct.open : 0);
    const totals = { settlement: direct, financing: direct };
    for (const part of await this.team.map("playRound", round, core.partStart.length - 1)) {
      totals.settlement += part.settlement;
      totals.financing += part.financing;
    }
    this.steer(totals, rewardStep);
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

  private steer(totals: Totals, step: number): void {
    const short = settlementShort(this.problem.target, totals, this.reward) - this.budgetHeldBack / this.reward;
    // Direct invoices come in all at once at a reward of 1, so that is where it rests while they can close the gap.
    if (this.reward === 1 && short >= 0 && short <= this.direct.open) return;
    const error = Math.max(-1, Math.min(1, (STEERING_GAIN * short) / Math.max(1, totals.settlement)));
    const move = Math.max(-MOST_REWARD_MOVE, Math.min(MOST_REWARD_MOVE, step * error));
    const next = Math.max(LEAST_REWARD, Math.min(MOST_REWARD, this.reward * (1 + move)));
    this.reward = (next - 1) * (this.reward - 1) < 0 ? 1 : next;
  }
}
