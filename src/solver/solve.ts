import type { Certificate } from "../domain/certificate.js";
import { flowBound } from "./bounds/bound.js";
import { presolve } from "./bounds/presolve.js";
import { Configuration } from "./configuration.js";
import { repairInPart } from "./flow/repair-in-part.js";
import { type FlowSolution, settleInPart } from "./flow/settle-in-part.js";
import { isBetter } from "./moves/incumbent.js";
import { followPaper } from "./optimiser/first-answers.js";
import { optimise } from "./optimiser/optimise.js";
import { preferBreadth } from "./preferences/breadth.js";
import { preferOverdue } from "./preferences/overdue.js";
import { hurdleOf, type Problem } from "./problem.js";
import { Random } from "./random.js";
import { repair } from "./repair.js";
import type { Solution, SolveRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { sharedProblem } from "./shared-memory.js";
import { trySmallLoan } from "./small-loan.js";
import { sparingCash } from "./spare-cash.js";
import { StageLog } from "./stage-log.js";
import { subnetwork } from "./subnetwork.js";

interface CertifiedConfiguration {
  readonly configuration: Configuration;
  readonly certificate: Certificate;
}

export async function solve(request: SolveRequest, runtime: Runtime): Promise<Solution> {
  const log = new StageLog(runtime.nowSeconds);
  if (request.partial) return solveInPart(request, log);
  const { configuration, certificate } = await chooseInvoices(request, runtime, log);
  // After a withdrawal, the earlier answer already carries the preferences.
  const preferenceCost = request.previous ? null : applyPreferences({ configuration, certificate }, request, log);
  return { settled: settledBy(configuration), certificate, stages: log.stages, preferenceCost };
}

export function settledBy({ network, selected }: Pick<Configuration, "network" | "selected">): Float64Array {
  return network.amount.map((amount, invoice) => amount * selected[invoice]);
}

function solveInPart({ problem, previous }: SolveRequest, log: StageLog): Solution {
  const flow = settleInPart(problem);
  const answer = previous ? repairInPart(problem, previous) : withLeastCashInPart(problem, flow);
  log.record(previous ? "repair" : "min-cost-flow", answer);
  const { certificate } = flowBound(problem, flow);
  return { settled: answer.settled, certificate, stages: log.stages, preferenceCost: null };
}

function withLeastCashInPart(problem: Problem, flow: FlowSolution): FlowSolution {
  if (!problem.cash) return flow;
  const { settled, settlement } = settleInPart(sparingCash(problem, problem.cash, flow.settled));
  return { ...flow, settled, settlement };
}

async function optimiseWhole(request: SolveRequest, runtime: Runtime, log: StageLog): Promise<CertifiedConfiguration> {
  const presolved = presolve(request);
  const { best, certificate } = (await optimise(presolved.request, runtime, log)).found;
  const configuration = new Configuration(request.problem, presolved.wholeSelection(best.selected));
  return { configuration, certificate: presolved.wholeCertificate(certificate) };
}

/** An inclusion that needs no loan leaves the search with nothing to minimise, so it searches again for the least cash. */
async function spareCash(
  configuration: Configuration,
  request: SolveRequest,
  runtime: Runtime,
  log: StageLog,
): Promise<void> {
  const { problem, financing, payIn } = configuration;
  if (!problem.cash || payIn === 0 || financing > 0 || problem.target.kind !== "settlement") return;
  if (!configuration.meetsTarget() || runtime.secondsLeft() <= 0) return;
  const sparing = { ...request, problem: sharedProblem(sparingCash(problem, problem.cash, settledBy(configuration))) };
  const { selected } = (await optimiseWhole(sparing, runtime, new StageLog(runtime.nowSeconds))).configuration;
  if (isBetter(problem.target, new Configuration(problem, selected), configuration)) configuration.assign(selected);
  log.record("least-cash", configuration);
}

async function chooseInvoices(request: SolveRequest, runtime: Runtime, log: StageLog): Promise<CertifiedConfiguration> {
  const { problem, previous, strategy, seed } = request;
  if (strategy === "best" && !previous) {
    const withSmallLoan = await trySmallLoan(request, runtime);
    if (withSmallLoan) log.record("small-loan", withSmallLoan);
    const answer = await optimiseWhole(request, runtime, log);
    await spareCash(answer.configuration, request, runtime, log);
    return answer;
  }
  const { certificate } = flowBound(problem, settleInPart(problem, { shouldStop: () => runtime.secondsLeft() <= 0 }));
  log.restart();
  if (!previous) {
    const onStage = (stage: string, reached: Configuration): void => {
      log.record(stage, reached);
      runtime.progress(`${stage} done`);
    };
    return { configuration: followPaper(request, runtime, onStage), certificate };
  }
  const configuration = repair(
    problem,
    Uint8Array.from(previous, (part) => +(part > 0)),
    new Random(seed),
  );
  if (hurdleOf(problem.target) > 0) await restoreHurdle(configuration, request, runtime);
  log.record("repair", configuration);
  return { configuration, certificate };
}

/** A withdrawal breaks chains, whose other loans may then settle too little. So only the best part of the rest is kept. */
async function restoreHurdle(configuration: Configuration, request: SolveRequest, runtime: Runtime): Promise<void> {
  const { problem, selected } = configuration;
  const unsettled = Int32Array.from(selected.keys()).filter((invoice) => !selected[invoice]);
  const rest = subnetwork({ ...request, previous: null }, unsettled);
  // A withdrawal should not take all of the run's time limit again, so this is the default effort unless time runs out.
  const { settled } = await solve(rest.request, {
    ...runtime,
    secondsLeft: () => (runtime.secondsLeft() > 0 ? Infinity : 0),
  });
  const kept = new Configuration(problem, rest.wholeSelection(Uint8Array.from(settled, Math.sign)));
  if (isBetter(problem.target, kept, configuration)) configuration.assign(kept.selected);
}

/** Gives what they cost. Lost settlement is counted at the financing that the last unit of it took. */
function applyPreferences(
  { configuration, certificate }: CertifiedConfiguration,
  request: SolveRequest,
  log: StageLog,
): number | null {
  const { overdue, problem } = request;
  if (!overdue && !request.preferBreadth) return null;
  const plain = new Configuration(problem, configuration.selected);
  const random = new Random(request.seed);
  if (overdue) {
    preferOverdue(configuration, overdue, random);
    log.record("overdue-first", configuration);
  }
  if (request.preferBreadth) {
    preferBreadth(configuration, random, overdue ?? undefined);
    log.record("breadth", configuration);
  }
  const lost = problem.target.kind === "financing" ? plain.settlement - configuration.settlement : 0;
  const leverage = Math.max(hurdleOf(problem.target), certificate.penalty / certificate.reward) || 1;
  return Math.max(0, configuration.financing - plain.financing + Math.round(lost / leverage));
}
