import type { PaperSettings } from "../../domain/paper-settings.js";
import type { Configuration } from "../configuration.js";
import { budgetOf, canAfford, hasSettledEnough } from "../moves/guards.js";
import { Incumbent } from "../moves/incumbent.js";
import { Shortlist } from "../moves/shortlist.js";
import { hurdleOf } from "../problem.js";
import { amplification, PAPER_INVOICES } from "./stage.js";

const PAPER_STEP_EDGE = 750;
/** Limits and budgets can leave a round with few flips, so rounds are counted too. */
const SPARE_ROUNDS = 32;

export interface Pace {
  readonly stepEdge: number;
  shouldStop(): boolean;
}

/** The default keeps the number of rankings the same at every size, and so the time linear. */
export function stepEdgeFor({ selected }: Configuration, settings: PaperSettings): number {
  return settings.stepEdge ?? Math.max(1, Math.round((PAPER_STEP_EDGE * selected.length) / PAPER_INVOICES));
}

/**
 * Section 2.3.1: adds the invoices that leave α highest, until the inclusion is reached or nothing more fits. Under a
 * hurdle the last ones lower the score, so it ends at the best point it passed.
 */
export function addBestEdges(configuration: Configuration, pace: Pace): void {
  const incumbent = new Incumbent(configuration);
  flipBestEdges(configuration, pace, {
    from: 0,
    isDone: () => hasSettledEnough(configuration),
    largestAmount: () => Number.POSITIVE_INFINITY,
    financingMax: budgetOf(configuration),
    allows: (invoice) => canAfford(configuration, invoice),
    flip: (invoice) => incumbent.flip(invoice),
  });
  incumbent.restore();
}

/**
 * Section 2.3.2: removes the invoices that leave α highest, until the budget holds or the inclusion has none to spare.
 * Under a hurdle it goes on until nothing is lent. It ends at the best point it passed.
 */
export function removeBestEdges(configuration: Configuration, pace: Pace): void {
  const { target } = configuration.problem;
  const incumbent = new Incumbent(configuration);
  const enough = target.kind === "financing" && hurdleOf(target) === 0 ? target.atMost : 0;
  const spare = (): number => configuration.settlement - (target.kind === "settlement" ? target.atLeast : 0);
  flipBestEdges(configuration, pace, {
    from: 1,
    isDone: () => configuration.financing <= enough,
    largestAmount: spare,
    financingMax: Number.POSITIVE_INFINITY,
    allows: (invoice) => configuration.network.amount[invoice] <= spare() && configuration.allowsFlip(invoice),
    flip: (invoice) => incumbent.flip(invoice),
  });
  incumbent.restore();
}

interface Direction {
  /** The state of the invoices to flip. */
  readonly from: 0 | 1;
  readonly financingMax: number;
  isDone(): boolean;
  largestAmount(): number;
  allows(invoice: number): boolean;
  flip(invoice: number): void;
}

function flipBestEdges(configuration: Configuration, { stepEdge, shouldStop }: Pace, direction: Direction): void {
  const { selected } = configuration;
  const pool = new Int32Array(selected.length);
  let poolSize = 0;
  for (let invoice = 0; invoice < selected.length; invoice++) {
    if (selected[invoice] === direction.from) pool[poolSize++] = invoice;
  }
  const shortlist = new Shortlist(Math.min(stepEdge, poolSize));
  const roundsMax = 2 * Math.ceil(poolSize / stepEdge) + SPARE_ROUNDS;
  for (let round = 0; round < roundsMax && !direction.isDone() && !shouldStop(); round++) {
    poolSize = rank(configuration, pool.subarray(0, poolSize), direction, shortlist);
    const best = shortlist.drain();
    if (best.length === 0) return;
    for (const invoice of best) {
      if (direction.isDone()) return;
      if (direction.allows(invoice)) direction.flip(invoice);
    }
  }
}

/** Offers the pool's invoices by their hypothetical α, packs the pool past those flipped, and gives its new size. */
function rank(configuration: Configuration, pool: Int32Array, direction: Direction, shortlist: Shortlist): number {
  const { selected, position, settlement, financing } = configuration;
  const { amount, debtor, creditor } = configuration.network;
  const { from, financingMax } = direction;
  const largestAmount = direction.largestAmount();
  const sign = from === 1 ? -1 : 1;
  let size = 0;
  for (let place = 0; place < pool.length; place++) {
    const invoice = pool[place];
    if (selected[invoice] !== from || amount[invoice] > largestAmount) continue;
    pool[size++] = invoice;
    // This loop is most of the paper's time, so it spells `financingChange` out with no branch to mispredict:
    // positions sum to zero, which makes the financing half the sum of their absolute values.
    const moved = sign * amount[invoice];
    const payer = position[debtor[invoice]];
    const payee = position[creditor[invoice]];
    const atPayer = Math.abs(payer - moved) - Math.abs(payer);
    const atPayee = Math.abs(payee + moved) - Math.abs(payee);
    const needed = financing + 0.5 * (atPayer + atPayee);
    const score = amplification(settlement + moved, needed);
    if (score > shortlist.threshold && needed <= financingMax && configuration.allowsFlip(invoice)) {
      shortlist.offer(invoice, score);
    }
  }
  return size;
}
