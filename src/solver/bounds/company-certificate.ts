import { type Certificate, OVER_LIMIT, splitOn } from "../../domain/certificate.js";
import { type Core, NO_TWIN } from "../companies/core.js";
import { Knapsack, NOT_SPLIT } from "../companies/knapsack.js";
import { hurdleOf, type Problem } from "../problem.js";
import type { TaskContext, Team } from "../runtime.js";
import { sharedArray } from "../shared-memory.js";
import { type Bound, scoreBound } from "./bound.js";

/** The certificate's whole number for a price of 1, or for the reward where that is higher. */
const UNIT = 2 ** 20;
/** Keeps every price within the certificate's 32 bits. */
const PRICE_MAX = 2 ** 29;
/** The verifier reads every invoice of a company once for each case, so hubs get fewer cases. */
const ITEM_CASES_PER_SPLIT = 40;
/** A company is split no further once its cap is within this share of a mean invoice of its best choice. */
const TOLERANCE_SHARE = 2e-4;

export interface CaseOrder {
  readonly core: Core;
  readonly prices: Int32Array;
  readonly reward: number;
  readonly penalty: number;
  readonly splitsMax: number;
}

interface Cases {
  readonly steps: Int32Array;
  /** Where each node's steps end. */
  readonly ends: Int32Array;
  /** The sum of the nodes' caps, with a loan costing 1. */
  readonly cap: number;
}

/** The company bound at the given item prices and reward, written out so that the verifier need not search. */
export async function companyBound(
  problem: Problem,
  core: Core,
  terms: { readonly price: Float32Array; readonly reward: number; readonly splitsMax: number },
  team: Team,
): Promise<Bound> {
  const { network, target } = problem;
  // A power of two, so that rates stay exact as fractions of it.
  const penalty = UNIT / 2 ** Math.max(0, Math.floor(Math.log2(terms.reward)));
  // A reward just below that of the hurdle would add its error, times the whole budget, to the bound.
  const reward = (hurdleOf(target) > 0 ? Math.ceil : Math.round)(terms.reward * penalty);
  const prices = sharedArray(Int32Array, network.amount.length).fill(penalty);
  for (let item = 0; item < core.invoice.length; item++) {
    if (!core.pays[item]) continue;
    const midway = Math.max(-PRICE_MAX, Math.min(PRICE_MAX, terms.price[item] * penalty));
    prices[core.invoice[item]] = core.twin[item] === NO_TWIN ? reward : Math.round(midway + reward / 2);
  }
  const order = { core, prices, reward, penalty, splitsMax: terms.splitsMax };
  const parts = await team.map(writeCases, order, core.partStart.length - 1);
  const direct = core.direct.reduce((sum, invoice) => sum + network.amount[invoice], 0);
  const rate = reward / penalty;
  const cap = parts.reduce((sum, part) => sum + part.cap, Math.max(0, rate - 1) * direct);
  const cases = joinCases(problem, core, parts, penalty);
  const certificate: Certificate = { reward, penalty, prices, cases, searchedBound: null };
  return {
    certificate,
    value: target.kind === "settlement" ? rate * target.atLeast - cap : scoreBound(target, cap / rate, 1 / rate),
  };
}

/** A task: the trees of one part's companies. */
export function writeCases(
  { core, prices, reward, penalty, splitsMax }: CaseOrder,
  part: number,
  context: TaskContext,
): Cases {
  const knapsack = Knapsack.forItems(core.itemsMax);
  const allowedSplits = context.secondsLeft() > 0 ? splitsMax : 0;
  const steps: number[] = [];
  const ends: number[] = [];
  let cap = 0;
  for (let node = core.partStart[part]; node < core.partStart[part + 1]; node++) {
    const first = core.start[node];
    const count = core.start[node + 1] - first;
    for (let item = 0; item < count; item++) {
      const pays = core.pays[first + item];
      knapsack.weight[item] = core.amount[first + item];
      knapsack.rate[item] = (prices[core.invoice[first + item]] - (pays ? 0 : reward)) / penalty;
      if (!pays) cap -= knapsack.weight[item] * knapsack.rate[item];
    }
    const splits = Math.ceil(allowedSplits * Math.min(1, ITEM_CASES_PER_SPLIT / count));
    knapsack.solve(count, core.isOwed[node], core.limit[node], TOLERANCE_SHARE * core.meanAmount, splits);
    cap += knapsack.cap;
    writeTree({ knapsack, core, firstItem: first, penalty }, 0, steps);
    ends.push(steps.length);
  }
  return { steps: Int32Array.from(steps), ends: Int32Array.from(ends), cap };
}

interface TreeSource {
  readonly knapsack: Knapsack;
  readonly core: Core;
  readonly firstItem: number;
  readonly penalty: number;
}

/** Leaves out the splits that the final cap does not need. */
function writeTree(source: TreeSource, at: number, steps: number[]): void {
  const { knapsack, core, firstItem, penalty } = source;
  const left = knapsack.firstHalf[at];
  if (left === NOT_SPLIT || knapsack.caseCap[at] <= knapsack.cap) {
    const price = knapsack.cashPrice[at];
    steps.push(price === OVER_LIMIT ? OVER_LIMIT : price * penalty);
    return;
  }
  const item = firstItem + knapsack.broken[at];
  steps.push(splitOn(core.invoice[item]));
  // Taking an item settles it where the company pays, and leaves it where the company receives.
  writeTree(source, left + 1 - core.pays[item], steps);
  writeTree(source, left + core.pays[item], steps);
}

/** Cash is worth a whole loan to a company that only pays, and nothing to one that only receives. */
function joinCases({ network }: Problem, core: Core, parts: readonly Cases[], penalty: number): Int32Array {
  const pays = new Uint8Array(network.companyCount);
  for (const debtor of network.debtor) pays[debtor] = 1;
  const undecided = network.companyCount - core.companyOf.length;
  const cases = new Int32Array(parts.reduce((sum, part) => sum + part.steps.length, undecided));
  let [company, node, size] = [0, 0, 0];
  const writeUndecidedBefore = (end: number): void => {
    for (; company < end; company++) cases[size++] = pays[company] * penalty;
  };
  for (const { steps, ends } of parts) {
    ends.forEach((end, index) => {
      writeUndecidedBefore(core.companyOf[node++]);
      for (let step = index === 0 ? 0 : ends[index - 1]; step < end; step++) cases[size++] = steps[step];
      company++;
    });
  }
  writeUndecidedBefore(network.companyCount);
  return cases;
}
