import { stagesOf } from "../domain/paper-settings.js";
import { flowCertificate } from "./bounds/flow-certificate.js";
import { settleInPart } from "./flow/settle-in-part.js";
import { runStages } from "./paper/run-stages.js";
import { Random } from "./random.js";
import type { Solution, SolveRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { StageLog } from "./stage-log.js";

export async function solve(request: SolveRequest, runtime: Runtime): Promise<Solution> {
  const { problem, candidates, strategy } = request;
  const log = new StageLog(runtime.nowSeconds);
  const flow = settleInPart(problem);
  const certificate = flowCertificate(problem.network, flow);
  if (request.partial) {
    log.record("min-cost-flow", flow);
    return { settled: flow.settled, certificate, stages: log.stages, preferenceCost: null };
  }
  const configuration = runStages(problem, stagesOf(strategy === "best" ? "paper-remove" : strategy), {
    candidates,
    settings: request.paper,
    random: new Random(request.seed),
    shouldStop: () => runtime.secondsLeft() <= 0,
    onStage: (name, reached) => log.record(name, reached),
  });
  const settled = problem.network.amount.map((amount, invoice) => amount * configuration.selected[invoice]);
  return { settled, certificate, stages: log.stages, preferenceCost: null };
}
