import type { Network } from "../../domain/network.js";
import { Configuration } from "../configuration.js";
import { type FlowSolution, settleInPart } from "../flow/settle-in-part.js";
import { type Problem, scoreOf } from "../problem.js";
import type { Random } from "../random.js";
import { turnoverOf } from "../turnover.js";
import { giveChange } from "./give-change.js";
import { balanceTogether } from "./last-companies.js";
import { Leanings } from "./leanings.js";
import { firstOfLast, type Turn, turnsOf } from "./turns.js";

const TO_THE_CENT = {
  /** Groups of companies that trade little with each other are balanced one after another, up to this many. */
  coresMax: 8,
  /** A further group must promise this share of what is settled so far. */
  furtherCoreShare: 0.05,
  /** Each attempt leaves out the companies that two earlier ones could not balance. */
  attemptsMax: 12,
  /** The bits that a company's small change must have to spare, and how many more after each failure. */
  firstSpareBits: 0.5,
  spareBitsPerFailure: 0.3,
  /** How sharply a large invoice follows the prices. Small change barely does, since most sums take half of it. */
  firmness: 8,
  changeFirmness: 0.8,
  /** Each firmness is varied by up to this share, which makes every attempt another. */
  variety: 0.25,
  /** All prices are tuned so often at the start, and once more whenever this share of the open invoices is decided. */
  firstSweeps: 8,
  decidedPerSweep: 0.08,
};

export interface CentOrder {
  /** It gives up unless the first group of companies could score more than this in part. */
  readonly scoreToBeat: number;
  readonly random: Random;
  shouldStop(): boolean;
}

/**
 * Whole invoices that leave every company exactly where a fractional optimum does, so with no loan if that has none.
 * Only companies with many invoices among each other can take part. Null where there are none, or the search fails.
 */
export function balanceToTheCent(problem: Problem, order: CentOrder): Configuration | null {
  const { network, target } = problem;
  const balanced = new Configuration(problem);
  const taken = new Set<number>();
  for (let cores = 0; cores < TO_THE_CENT.coresMax; cores++) {
    const rest = target.kind === "financing" ? { ...target, atMost: target.atMost - balanced.financing } : target;
    const scoreToBeat = cores === 0 ? order.scoreToBeat : TO_THE_CENT.furtherCoreShare * balanced.settlement;
    const selected = balanceOneCore({ ...problem, target: rest }, taken, { ...order, scoreToBeat });
    if (!selected) break;
    selected.forEach((settled, invoice) => {
      if (!settled) return;
      balanced.flip(invoice);
      taken.add(network.debtor[invoice]).add(network.creditor[invoice]);
    });
  }
  return taken.size > 0 ? balanced : null;
}

/** The share, 0 or 1, that is settled of each invoice, among the best connected companies that are not yet taken. */
function balanceOneCore(problem: Problem, taken: ReadonlySet<number>, order: CentOrder): Float64Array | null {
  const { network, target } = problem;
  const { scoreToBeat, random, shouldStop } = order;
  const rules = { barred: new Set(taken), spareBitsMin: TO_THE_CENT.firstSpareBits };
  const failedOnce = new Set<number>();
  for (let attempt = 0; attempt < TO_THE_CENT.attemptsMax && !shouldStop(); attempt++) {
    const turns = turnsOf(network, rules);
    const amount = new Float64Array(network.amount.length);
    for (const { change, large } of turns)
      for (const invoice of [...change, ...large]) amount[invoice] = network.amount[invoice];
    if (amount.reduce((sum, each) => sum + each, 0) <= scoreToBeat) return null;
    const flow = settleInPart({ ...problem, network: { ...network, amount } }, { shouldStop });
    if (scoreOf(target, flow.settlement, flow.financing) <= scoreToBeat) return null;
    const leanings = leaningsToward(flow, network, turns, random);
    const failed = takeTurns(leanings, turns, shouldStop);
    if (!failed) return leanings.share;
    for (const company of failed) (failedOnce.has(company) ? rules.barred : failedOnce).add(company);
    if (failed.length > 0) rules.spareBitsMin += TO_THE_CENT.spareBitsPerFailure;
  }
  return null;
}

function leaningsToward(flow: FlowSolution, network: Network, turns: readonly Turn[], random: Random): Leanings {
  const firmness = new Float64Array(network.amount.length);
  const varied = (value: number): number => value * (1 + TO_THE_CENT.variety * (2 * random.next() - 1));
  for (const turn of turns) {
    const perUnit = TO_THE_CENT.changeFirmness / largestChange(network, turn);
    for (const invoice of turn.change) firmness[invoice] = varied(perUnit * network.amount[invoice]);
    for (const invoice of turn.large) firmness[invoice] = varied(TO_THE_CENT.firmness);
  }
  const { owes, isOwed } = turnoverOf({ ...network, amount: flow.settled });
  const wanted = isOwed.map((received, company) => received - owes[company]);
  return new Leanings(network, wanted, flow.cashValue.slice(), firmness);
}

/**
 * Balances one company after another, each passing its differences on to later ones. Gives null once all are balanced,
 * and otherwise the companies that are to blame, if any.
 */
function takeTurns(leanings: Leanings, turns: readonly Turn[], shouldStop: () => boolean): number[] | null {
  const { network } = leanings;
  const large = turns.flatMap((turn) => turn.large).sort((left, right) => network.amount[left] - network.amount[right]);
  let open = turns.reduce((count, { change }) => count + change.length, large.length);
  let [place, openAtSweep] = [0, open];
  const sweep = (): void => {
    openAtSweep = open;
    for (const { company } of turns.slice(place)) leanings.tune(company);
  };
  const countDecided = (count: number): void => {
    open -= count;
    if (open < (1 - TO_THE_CENT.decidedPerSweep) * openAtSweep) sweep();
  };
  const roundAbove = (size: number): void => {
    while (network.amount[large[large.length - 1]] > size) countDecided(+leanings.round(large.pop() as number));
  };
  const changeToCome = turns.map((turn) => largestChange(network, turn));
  for (let at = turns.length - 2; at >= 0; at--) changeToCome[at] = Math.max(changeToCome[at], changeToCome[at + 1]);

  for (let done = 0; done < TO_THE_CENT.firstSweeps; done++) sweep();
  const failed: number[] = [];
  for (const end = firstOfLast(turns); place < end && !shouldStop(); place++) {
    const turn = turns[place];
    // Large invoices go first, while smaller ones can make up for them. But some must stay, to make up for small change.
    roundAbove(changeToCome[place]);
    const rounded = turn.large.toReversed().filter((invoice) => leanings.round(invoice));
    if (!giveChange(leanings, turn)) failed.push(turn.company);
    countDecided(rounded.length + turn.change.length);
  }
  if (failed.length > 0 || shouldStop()) return failed;
  roundAbove(0);
  return balanceTogether(leanings, turns.slice(place));
}

function largestChange({ amount }: Network, { change }: Turn): number {
  return change.length === 0 ? 0 : amount[change[change.length - 1]];
}
