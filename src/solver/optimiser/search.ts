import type { Candidates } from "../../domain/candidates.js";
import { coreOf } from "../companies/core.js";
import type { FlowSolution } from "../flow/settle-in-part.js";
import { Random } from "../random.js";
import type { SolveRequest } from "../request.js";
import { progressOf, type Runtime } from "../runtime.js";
import type { BestSoFar } from "./best-so-far.js";
import { Decomposition } from "./decomposition.js";
import type { Effort, EffortRule } from "./effort.js";

/** What every phase of the optimiser works with. */
export interface Search {
  readonly decomposition: Decomposition;
  readonly effort: Effort;
  readonly found: BestSoFar;
  readonly runtime: Runtime;
  readonly random: Random;
  readonly paths: Candidates["paths"];
}

export function beginSearch(
  request: SolveRequest,
  found: BestSoFar,
  flow: FlowSolution,
  runtime: Runtime,
  effortFor: EffortRule,
): Search {
  const { problem, seed, candidates } = request;
  const decomposition = new Decomposition(problem, coreOf(problem), flow, runtime.team, seed);
  const effort = effortFor(decomposition.core.invoice.length);
  return { decomposition, effort, found, runtime, random: new Random(seed), paths: candidates.paths };
}

/** A phase lasts so many rounds, or fewer when they would take more than its share of the time left. */
export interface Phase {
  readonly rounds: number;
  readonly timeShare: number;
  /** How deep each company's knapsack search goes. */
  readonly splitsMax: number;
}

const ROUNDS_PER_REPORT = 10;

/** How far along a phase is, from 0 to before 1, at each of its rounds. */
export function* schedule(step: string, { rounds, timeShare }: Phase, runtime: Runtime): Generator<number> {
  const started = runtime.nowSeconds();
  const seconds = timeShare * runtime.secondsLeft();
  for (let round = 0; round < rounds && runtime.secondsLeft() > 0; round++) {
    const along = progressOf(round / rounds, (runtime.nowSeconds() - started) / seconds);
    if (along >= 1) return;
    if (round % ROUNDS_PER_REPORT === 0) runtime.progress(step, round, rounds);
    yield along;
  }
}
