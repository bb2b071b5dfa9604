import { presolve } from "./bounds/presolve.js";
import { Configuration } from "./configuration.js";
import { isBetter } from "./moves/incumbent.js";
import type { Prices } from "./optimiser/decomposition.js";
import { optimise } from "./optimiser/optimise.js";
import { type Point, sketchAlone } from "./optimiser/sketch.js";
import type { Solution, SolveRequest, TargetSeriesRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { settledBy, solve } from "./solve.js";
import { StageLog } from "./stage-log.js";

/** Solves for each inclusion, given in rising order. The optimiser starts each from the prices of the one before. */
export async function solveFrontier(
  { request, targets, quick }: TargetSeriesRequest,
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
  if (quick) runtime.progress("tracing the frontier");
  const points = quick
    ? await runtime.team.map(sketchAlone, { request: presolved.request, targets }, targets.length)
    : await optimiseEach(pointsOf(presolved.request));
  // An answer to a higher inclusion also answers the lower ones, so the curve never falls.
  const answers = points.map(({ selected }) => new Configuration(presolved.request.problem, selected));
  return points.map(({ certificate }, index) => {
    const best = answers.slice(index).reduce((held, other) => (isBetter(targets[index], other, held) ? other : held));
    // A searched bound that a better answer may contradict was lost to rounding.
    const searchedBound = best === answers[index] ? certificate.searchedBound : null;
    return {
      settled: settledBy({ network: request.problem.network, selected: presolved.wholeSelection(best.selected) }),
      certificate: presolved.wholeCertificate({ ...certificate, searchedBound }),
      stages: [],
      preferenceCost: null,
    };
  });
}

async function optimiseEach(orders: readonly [SolveRequest, Runtime][]): Promise<Point[]> {
  const points: Point[] = [];
  let prices: Prices | undefined;
  for (const [request, runtime] of orders) {
    const reached = await optimise(request, runtime, new StageLog(runtime.nowSeconds), prices);
    points.push({ selected: reached.found.best.selected, certificate: reached.found.certificate });
    prices = reached.prices;
  }
  return points;
}
