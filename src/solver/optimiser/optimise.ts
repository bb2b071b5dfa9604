import { settleForFree } from "../balance/settle-for-free.js";
import { balanceToTheCent } from "../balance/to-the-cent.js";
import { flowBound } from "../bounds/bound.js";
import { Configuration } from "../configuration.js";
import { ENUMERATED_INVOICES_MAX, enumerate } from "../exact/enumerate.js";
import type { FlowSolution } from "../flow/settle-in-part.js";
import { hurdleOf, scoreOf } from "../problem.js";
import type { SolveRequest } from "../request.js";
import type { Runtime } from "../runtime.js";
import type { StageLog } from "../stage-log.js";
import { BestSoFar } from "./best-so-far.js";
import { branchAndCut, isWorthBranching } from "./branch-and-cut.js";
import type { Prices } from "./decomposition.js";
import { deeperEffort, defaultEffort, type Effort, effortAtHurdle, effortAtLimits } from "./effort.js";
import { firstAnswers } from "./first-answers.js";
import { agreeFinely, narrow } from "./narrow.js";
import { negotiate } from "./negotiate.js";
import { polish } from "./polish.js";
import { beginSearch, type Search } from "./search.js";

/** A gap this wide says that exact balances, not financing, are what holds the answer back. */
const BALANCING_GAP = 0.1;
/** How often balancing goes through all invoices, at most. */
const BALANCING_SWEEPS = 8;
const DENSE_CORE = {
  /** It is tried where the fractional optimum lends at most this share of what it settles. */
  lentShareMax: 0.02,
  /** Where loans can do the work, the companies that can take part must hold this share of that optimum's score. */
  coveredShareMin: 0.9,
  /** An answer within this gap is not worth a negotiation, unless there is time to spare. */
  gapMax: 0.003,
};

/**
 * The `best` strategy. Each stage is skipped once the answer is proven optimal or the time is up.
 * `prices` are those of a nearby goal on the same network.
 */
export async function optimise(
  request: SolveRequest,
  runtime: Runtime,
  log: StageLog,
  prices?: Prices,
): Promise<{ found: BestSoFar; prices?: Prices }> {
  const { problem } = request;
  const { found, flow } = await begin(request, runtime);
  log.record("paper", found.best);
  const invoiceCount = problem.network.amount.length;
  if (invoiceCount <= ENUMERATED_INVOICES_MAX) {
    found.offer(enumerate(problem));
    found.offerSearchedBound(found.objective);
    log.record("enumeration", found.best);
    return { found };
  }
  const goesOn = (): boolean => found.gap > 0 && runtime.secondsLeft() > 0;
  const search = beginSearch(request, found, flow, runtime, defaultEffort);
  const { decomposition } = search;
  const adapted = decomposition.isHeldByLimits
    ? effortAtLimits
    : decomposition.isAtHurdle
      ? effortAtHurdle
      : (same: Effort) => same;
  const lend = async (pass: number, passLog?: StageLog): Promise<Prices> => {
    const effortFor = (items: number): Effort => {
      const plain = adapted(defaultEffort(items));
      return pass === 0 ? plain : deeperEffort(plain, pass);
    };
    const ofPass = { ...search, effort: effortFor(decomposition.core.invoice.length) };
    const started = runtime.nowSeconds();
    const { prices, web } = await negotiate(ofPass, passLog);
    if (!web) return prices;
    const narrowing = { request, web, effortFor, agreementSeconds: runtime.nowSeconds() - started };
    const isWithinGoal = hurdleOf(problem.target) > 0 && web.selection.meetsTarget();
    await (isWithinGoal ? agreeFinely : narrow)(ofPass, narrowing, passLog);
    return prices;
  };
  const mayLend = mayLendAnything(request);
  const balancesFirst = !mayLend || flow.financing === 0;

  const coveredScore = DENSE_CORE.coveredShareMin * scoreOf(problem.target, flow.settlement, flow.financing);
  const isBalanced = goesOn() && balanceDenseCore(search, flow, mayLend ? coveredScore : 0, log);
  const isGoodEnough = isBalanced && found.gap <= DENSE_CORE.gapMax;
  if (balancesFirst && !isGoodEnough && goesOn()) {
    balance(search, new Configuration(problem, isBalanced ? found.best.selected : undefined), log);
  }
  if (prices) decomposition.resume(prices);
  let reached = mayLend && !isGoodEnough && goesOn() ? await lend(0, log) : undefined;
  if (!balancesFirst && found.gap > BALANCING_GAP && goesOn()) {
    balance(search, new Configuration(problem, found.best.selected), log);
  }
  const hasTimeLimit = Number.isFinite(runtime.secondsLeft());
  if (isWorthBranching(found, hasTimeLimit) && goesOn()) {
    runtime.progress("proving optimality");
    await branchAndCut(found, runtime);
    log.record("branch-and-cut", found.best);
  }
  if (!hasTimeLimit || !goesOn()) return { found, prices: reached };
  for (let pass = 1; goesOn(); pass++) {
    if (reached) decomposition.resume(reached);
    if (mayLend) reached = await lend(pass);
    if (mayLend && found.gap <= BALANCING_GAP) continue;
    balanceDenseCore(search, flow, 0);
    balance(search, new Configuration(problem, found.best.selected));
  }
  log.record("further-search", found.best);
  return { found, prices: reached };
}

async function begin(request: SolveRequest, runtime: Runtime): Promise<{ found: BestSoFar; flow: FlowSolution }> {
  const { problem } = request;
  runtime.progress("finding a first answer");
  const { flow, answers } = await firstAnswers(request, runtime.team);
  const found = new BestSoFar(problem, flowBound(problem, flow));
  for (const answer of answers) found.offer(answer);
  return { found, flow };
}

/** Whether the network is tried in full, or settled by exact balances alone. */
export function needsNoNegotiation(request: SolveRequest): boolean {
  return request.problem.network.amount.length <= ENUMERATED_INVOICES_MAX || !mayLendAnything(request);
}

/** Companies never quite agree, and without any credit the smallest disagreement unravels everything. */
function mayLendAnything({ problem: { target, limits, cash } }: SolveRequest): boolean {
  if (cash?.some((own) => own > 0)) return true;
  return !(target.kind === "financing" && target.atMost === 0) && !limits?.every((limit) => limit === 0);
}

function balance(search: Search, configuration: Configuration, log?: StageLog): void {
  const { runtime, random, found, decomposition } = search;
  runtime.progress("balancing");
  settleForFree(configuration, { random, sweeps: BALANCING_SWEEPS, shouldStop: () => runtime.secondsLeft() <= 0 });
  found.offer(configuration);
  polish(search, configuration, decomposition.reward);
  log?.record("balancing", found.best);
}

/** Balances to the cent the companies that have many invoices among each other, if they could score this much. */
function balanceDenseCore(search: Search, flow: FlowSolution, scoreMin: number, log?: StageLog): boolean {
  const { runtime, random, found, decomposition } = search;
  const { problem } = found;
  const { target } = problem;
  // It settles a little less than a fractional optimum, so for an inclusion it aims at the most that needs no loan.
  const isInclusion = target.kind === "settlement";
  if (flow.financing > (isInclusion ? 0 : DENSE_CORE.lentShareMax * flow.settlement)) return false;
  runtime.progress("balancing to the cent");
  const balanced = balanceToTheCent(isInclusion ? { ...problem, target: { kind: "financing", atMost: 0 } } : problem, {
    scoreToBeat: isInclusion ? target.atLeast : Math.max(scoreMin, found.objective),
    random,
    shouldStop: () => runtime.secondsLeft() <= 0,
  });
  if (balanced) polish(search, new Configuration(problem, balanced.selected), decomposition.reward);
  if (balanced) log?.record("to-the-cent", found.best);
  return balanced !== null;
}
