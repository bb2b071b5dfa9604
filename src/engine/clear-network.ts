import type { Candidates } from "../domain/candidates.js";
import { encodeCertificate } from "../domain/certificate.js";
import { assert } from "../domain/errors.js";
import { amplificationOf, inclusionOf, type StageMetric, type VerifiedProposal } from "../domain/proposal.js";
import type { SolveRequest, StageFigures } from "../solver/request.js";
import { sharedCandidates, sharedProblem } from "../solver/shared-memory.js";
import { type Debts, poseProblem } from "./pose-problem.js";
import { checkSolveOptions, type SolveOptions } from "./solve-options.js";
import { type Observers, runSolver } from "./threads/run-solver.js";
import { verify } from "./verifier/verify.js";

export interface ClearingInput extends Debts {
  readonly candidates: Candidates;
  /** 1 for each invoice past its due date. */
  readonly overdue?: Uint8Array;
  /** What an earlier answer settled of each invoice. The new one then changes as little as it can. */
  readonly previous?: Float64Array;
  /** Takes the short search of a report's frontier, which knows no preferences. It is verified like any other. */
  readonly quick?: boolean;
}

// Kept back from a time limit for what follows the search: preferences, ending the threads, and verifying.
const WRAP_UP_SECONDS = 0.4;
/** A longer search leaves a deeper certificate to verify. */
const WRAP_UP_SHARE = 0.015;
const WRAP_UP_SECONDS_PER_INVOICE = 1.2e-5;
const PREFERENCE_SECONDS_PER_INVOICE = 2e-5;

/** Solves one currency and verifies the answer: the only way to a Proposal. */
export async function clearNetwork(
  input: ClearingInput,
  options: SolveOptions,
  observers: Observers = {},
): Promise<VerifiedProposal> {
  checkSolveOptions(options);
  const started = performance.now();
  const { currency, network, limits, cash } = input;
  const { goal, partial, strategy, seed, threads } = options;
  const seconds = searchSeconds(options, network.amount.length);
  const request = requestFor(input, options);
  const job = input.quick ? { request, targets: [request.problem.target], quick: true } : request;
  const [solution] = await runSolver(job, { threads, seconds }, observers);

  observers.progress?.("verifying");
  const certificate = encodeCertificate(solution.certificate);
  const answer = { currency, goal, partial, settled: solution.settled, certificate };
  const figures = verify({ ...answer, network, limits, cash });
  const last = solution.stages.at(-1);
  assert(
    !last || last.settlement === Number(figures.settlement),
    "the search and the verifier count the same settlement",
  );
  return {
    ...answer,
    ...figures,
    strategy,
    seed,
    seconds: (performance.now() - started) / 1000,
    stages: solution.stages.map((stage) => metricOf(stage, figures.total)),
    preferenceCost: solution.preferenceCost === null ? null : BigInt(solution.preferenceCost),
  };
}

export function requestFor(input: ClearingInput, options: SolveOptions): SolveRequest {
  const { goal, strategy, paper, seed, partial, preferences } = options;
  return {
    problem: sharedProblem(poseProblem(input, goal)),
    candidates: sharedCandidates(input.candidates),
    strategy,
    paper,
    seed,
    partial,
    overdue: preferences.overdueFirst ? (input.overdue ?? new Uint8Array(input.network.amount.length)) : null,
    preferBreadth: preferences.breadth,
    previous: input.previous ?? null,
  };
}

function searchSeconds({ timeLimitSeconds, preferences }: SolveOptions, invoices: number): number {
  if (timeLimitSeconds === null) return Infinity;
  const preferenceCount = Object.values(preferences).filter(Boolean).length;
  const perInvoice = WRAP_UP_SECONDS_PER_INVOICE + preferenceCount * PREFERENCE_SECONDS_PER_INVOICE;
  const fixed = WRAP_UP_SECONDS + invoices * perInvoice;
  return Math.max(timeLimitSeconds / 2, (1 - WRAP_UP_SHARE) * timeLimitSeconds - fixed);
}

function metricOf(stage: StageFigures, total: bigint): StageMetric {
  const [settlement, financing] = [BigInt(stage.settlement), BigInt(stage.financing)];
  const ratios = { inclusion: inclusionOf(settlement, total), amplification: amplificationOf(settlement, financing) };
  return { ...stage, settlement, financing, ...ratios };
}
