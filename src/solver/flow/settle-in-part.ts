import { assert } from "../../domain/errors.js";
import { hurdleOf, type Problem } from "../problem.js";
import { numberDecided, ONLY_PAYS, ONLY_RECEIVES, turnoverOf } from "../turnover.js";
import { type Arcs, ResidualGraph } from "./residual-graph.js";

/** The exact optimum when invoices may be settled in part, with the prices that prove it. */
export interface FlowSolution {
  readonly settled: Float64Array;
  readonly settlement: number;
  readonly financing: number;
  /**
   * What one more unit of financing would settle; 0 when financing is not what holds settlement back. It is a whole
   * number, or the hurdle where that stops the lending.
   */
  readonly leverage: number;
  /** By company: what one more unit of cash there would settle. */
  readonly cashValue: Float64Array;
}

export interface FlowOptions {
  /** Net positions that companies start from, within their limits. The loans they need count as financing. */
  readonly opening?: Float64Array;
  shouldStop?(): boolean;
}

// Companies that only pay are one with the funder's lending side, those that only receive with its collecting side.
const FIRST_COMPANY = 2;
const LENDER = FIRST_COMPANY + ONLY_PAYS;
const COLLECTOR = FIRST_COMPANY + ONLY_RECEIVES;

/**
 * Starts with everything settled, then takes loans back along the shortest chains of invoices: first those that break
 * a limit, then as the target allows. Stopped early, its prices still give a valid bound.
 */
export function settleInPart(problem: Problem, { opening, shouldStop }: FlowOptions = {}): FlowSolution {
  const { network, target } = problem;
  const { arcs, nodeOf, overLimit } = everythingSettled(problem, opening);
  const graph = new ResidualGraph(arcs);
  graph.demand.set(overLimit);
  for (let left = overLimit.reduce((sum, excess) => sum + excess, 0); left > 0; left -= graph.push(COLLECTOR)) {
    assert(graph.reprice(COLLECTOR), "settling nothing keeps every limit");
  }

  const settledNow = (): Float64Array => network.amount.map((_, invoice) => graph.flowOn(invoice));
  let settlement = settledNow().reduce((sum, part) => sum + part, 0);
  let financing = graph.remove(arcs.from.length - 1);
  const hurdle = hurdleOf(target);
  let potential: Int32Array | Float64Array = graph.potential;
  for (;;) {
    const leverage = potential[LENDER];
    const spare =
      target.kind === "settlement" ? Math.floor((settlement - target.atLeast) / leverage) : financing - target.atMost;
    graph.demand[LENDER] = leverage === 0 || leverage < hurdle ? financing : Math.max(0, Math.min(financing, spare));
    const repaid = graph.push(COLLECTOR);
    financing -= repaid;
    settlement -= repaid * leverage;
    const withinBudget = target.kind === "financing" && financing <= target.atMost;
    if (graph.demand[LENDER] === 0 || (withinBudget && leverage >= hurdle) || shouldStop?.()) break;
    const before = withinBudget ? Float64Array.from(potential) : null;
    if (!graph.reprice(COLLECTOR)) break;
    if (!before || potential[LENDER] < hurdle) continue;
    // Every loan that is left clears the hurdle. Prices that rise only as far as the hurdle prove it.
    potential = before.map((low, node) => Math.min(graph.potential[node], low + hurdle - leverage));
    break;
  }
  const cashValue = Float64Array.from(nodeOf, (node) => potential[FIRST_COMPANY + node]);
  return { settled: settledNow(), settlement, financing, leverage: potential[LENDER], cashValue };
}

/** Arcs: the invoices, then each company's loan and payout, and last the funder's own, which carries the financing. */
function everythingSettled(
  { network, limits, cash }: Problem,
  opening?: Float64Array,
): { arcs: Arcs; nodeOf: Int32Array; overLimit: Float64Array } {
  const turnover = turnoverOf(network, cash);
  opening?.forEach((position, company) => {
    (position < 0 ? turnover.owes : turnover.isOwed)[company] += Math.abs(position);
  });
  const { nodeOf, companyOf } = numberDecided(turnover, limits);
  const arcCount = network.amount.length + 2 * companyOf.length + 1;
  const arcs: Arcs = {
    nodeCount: FIRST_COMPANY + companyOf.length,
    from: new Int32Array(arcCount),
    to: new Int32Array(arcCount),
    capacity: new Float64Array(arcCount),
    flow: new Float64Array(arcCount),
    cost: new Int8Array(arcCount).fill(-1, 0, network.amount.length),
  };
  let arc = 0;
  let lent = 0;
  const add = (from: number, to: number, capacity: number, flow: number): void => {
    arcs.from[arc] = from;
    arcs.to[arc] = to;
    arcs.capacity[arc] = capacity;
    arcs.flow[arc++] = flow;
    if (from === LENDER) lent += flow;
  };
  network.amount.forEach((amount, invoice) => {
    const [debtor, creditor] = [nodeOf[network.debtor[invoice]], nodeOf[network.creditor[invoice]]];
    add(FIRST_COMPANY + debtor, FIRST_COMPANY + creditor, amount, amount);
  });
  const overLimit = new Float64Array(arcs.nodeCount);
  companyOf.forEach((company, node) => {
    const shortfall = turnover.owes[company] - turnover.isOwed[company];
    const limit = limits?.[company] ?? Infinity;
    overLimit[FIRST_COMPANY + node] = Math.max(0, shortfall - limit);
    add(LENDER, FIRST_COMPANY + node, limit, Math.min(limit, Math.max(0, shortfall)));
    add(FIRST_COMPANY + node, COLLECTOR, Infinity, Math.max(0, -shortfall));
  });
  opening?.forEach((position, company) => {
    if (nodeOf[company] === ONLY_PAYS) lent -= position;
  });
  add(COLLECTOR, LENDER, Infinity, lent);
  return { arcs, nodeOf, overLimit };
}
