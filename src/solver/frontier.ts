import { Configuration } from "./configuration.js";
import type { Prices } from "./optimiser/decomposition.js";
import { optimise } from "./optimiser/optimise.js";
import type { Standing } from "./optimiser/standing.js";
import type { FrontierRequest, Solution, SolveRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { settledBy, solve } from "./solve.js";
import { StageLog } from "./stage-log.js";

/** Solves for each target, given in rising order. The optimiser starts each from the prices of the one before. */
export async function solveFrontier(
  { request, targets, quick }: FrontierRequest,
  runtime: Runtime,
): Promise<Solution[]> {
  const points = targets.map((target, index): [SolveRequest, Runtime] => [
    { ...request, problem: { ...request.problem, target } },
    { ...runtime, progress: () => runtime.progress(`${request.strategy}: point`, index + 1, targets.length) },
  ]);
  if (request.partial || request.strategy !== "best") {
    const solutions: Solution[] = [];
    for (const point of points) solutions.push(await solve(...point));
    return solutions;
  }
  const standings: Standing[] = [];
  let prices: Prices | undefined;
  for (const point of points) {
    const reached = await optimise(...point, new StageLog(runtime.nowSeconds), { prices, quick });
    // An answer to a higher inclusion also answers the lower ones, so the curve never falls.
    for (const lower of standings) lower.offer(new Configuration(lower.problem, reached.standing.best.selected));
    standings.push(reached.standing);
    prices = reached.prices;
  }
  return standings.map(({ best, certificate }) => ({
    settled: settledBy(best),
    certificate,
    stages: [],
    preferenceCost: null,
  }));
}
