import { settleForFree } from "../balance/settle-for-free.js";
import { flowBound } from "../bounds/bound.js";
import { Configuration } from "../configuration.js";
import { branchAndCut, EXACT_INVOICES_MAX } from "../exact/branch-and-cut.js";
import { ENUMERATED_INVOICES_MAX, enumerate } from "../exact/enumerate.js";
import type { FlowSolution } from "../flow/settle-in-part.js";
import type { SolveRequest } from "../request.js";
import type { Runtime } from "../runtime.js";
import type { StageLog } from "../stage-log.js";
import { BestSoFar } from "./best-so-far.js";
import type { Prices } from "./decomposition.js";
import { deeperEffort, defaultEffort, type Effort, effortAtLimits } from "./effort.js";
import { firstAnswerCount } from "./first-answers.js";
import { narrow } from "./narrow.js";
import { negotiate } from "./negotiate.js";
import { polish } from "./polish.js";
import { beginSearch, type Search } from "./search.js";

/** A gap this wide says that exact balances, not financing, are what holds the answer back. */
const BALANCING_GAP = 0.1;
const BALANCING_SWEEPS = 8;
/** Narrowing at its ease takes up to this many times as long as the negotiation before it. */
const NARROWING_TIME_FACTOR = 5;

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
  const search = beginSearch(request, found, flow, runtime);
  const { decomposition } = search;
  const lend = async (pass: number, passLog?: StageLog): Promise<Prices> => {
    const effortFor = (items: number): Effort => {
      const plain = decomposition.isHeldByLimits ? effortAtLimits(defaultEffort(items)) : defaultEffort(items);
      return pass === 0 ? plain : deeperEffort(plain, pass);
    };
    const effort = effortFor(decomposition.core.invoice.length);
    const started = runtime.nowSeconds();
    const { prices, web } = await negotiate(search, effort, passLog);
    const isHurried = runtime.secondsLeft() < NARROWING_TIME_FACTOR * (runtime.nowSeconds() - started);
    if (web) await narrow(search, { request, web, effortFor, isHurried }, passLog);
    return prices;
  };
  const mayLend = mayLendAnything(request);
  const balancesFirst = !mayLend || flow.financing === 0;

  if (balancesFirst && goesOn()) balance(search, new Configuration(problem), log);
  if (prices) decomposition.resume(prices);
  let reached = mayLend && goesOn() ? await lend(0, log) : undefined;
  if (!balancesFirst && found.gap > BALANCING_GAP && goesOn()) {
    balance(search, new Configuration(problem, found.best.selected), log);
  }
  const hasTimeLimit = Number.isFinite(runtime.secondsLeft());
  if (invoiceCount <= EXACT_INVOICES_MAX[hasTimeLimit ? "withTimeLimit" : "byDefault"] && goesOn()) {
    runtime.progress("proving optimality");
    await branchAndCut(found, runtime);
    log.record("branch-and-cut", found.best);
  }
  if (!hasTimeLimit || !goesOn()) return { found, prices: reached };
  for (let pass = 1; goesOn(); pass++) {
    if (reached) decomposition.resume(reached);
    if (mayLend) reached = await lend(pass);
    if (!mayLend || found.gap > BALANCING_GAP) balance(search, new Configuration(problem, found.best.selected));
  }
  log.record("further-search", found.best);
  return { found, prices: reached };
}

async function begin(request: SolveRequest, runtime: Runtime): Promise<{ found: BestSoFar; flow: FlowSolution }> {
  const { problem } = request;
  runtime.progress("finding a first answer");
  const [flow, ...selections] = (await runtime.team.map("firstAnswer", request, firstAnswerCount(problem.target))) as [
    FlowSolution,
    ...Uint8Array[],
  ];
  const found = new BestSoFar(problem, flowBound(problem, flow));
  for (const selected of selections) found.offer(new Configuration(problem, selected));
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
