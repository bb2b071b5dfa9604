import { presolve } from "./bounds/presolve.js";
import { Configuration } from "./configuration.js";
import type { BestSoFar } from "./optimiser/best-so-far.js";
import type { Prices } from "./optimiser/decomposition.js";
import { optimise } from "./optimiser/optimise.js";
import type { FrontierRequest, Solution, SolveRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { settledBy, solve } from "./solve.js";
import { StageLog } from "./stage-log.js";

/** Solves for each inclusion, given in rising order. The optimiser starts each from the prices of the one before. */
export async function solveFrontier(
  { request, targets, quick }: FrontierRequest,
  runtime: Runtime,
): Promise<Solution[]> {
  const pointsOf = (base: SolveRequest): [SolveRequest, Runtime][] =>
    targets.map((target, index) => [
      { ...base, problem: { ...base.problem, target } },
      { ...runtime, progress: () => runtime.progress(`${request.strategy}: point`, index + 1, targets.length) },
    ]);
  if (request.partial || request.strategy !== "best") {
    const solutions: Solution[] = [];
    for (const point of pointsOf(request)) solutions.push(await solve(...point));
    return solutions;
  }
  // What limits rule out is the same for every inclusion.
  const presolved = presolve(request);
  const answers: BestSoFar[] = [];
  let prices: Prices | undefined;
  for (const point of pointsOf(presolved.request)) {
    const reached = await optimise(...point, new StageLog(runtime.nowSeconds), { prices, quick });
    // An answer to a higher inclusion also answers the lower ones, so the curve never falls.
    for (const lower of answers) lower.offer(new Configuration(lower.problem, reached.found.best.selected));
    answers.push(reached.found);
    prices = reached.prices;
  }
  return answers.map(({ best, certificate }) => ({
    settled: settledBy({ network: request.problem.network, selected: presolved.wholeSelection(best.selected) }),
    certificate: presolved.wholeCertificate(certificate),
    stages: [],
    preferenceCost: null,
  }));
}
