import { Configuration } from "./configuration.js";
import { sketchAlone } from "./optimiser/sketch.js";
import type { SolveRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { turnoverOf } from "./turnover.js";

/** A loan is small when each unit of it settles this much. A lower hurdle is tried if nothing clears the first. */
const HURDLES = [10, 3];
/** Of a time limit. The rest is for the question that was asked. */
const TIME_SHARE = 0.25;

/**
 * What a small loan would settle, by a short search, for whoever asks to settle with no money at all: in whole invoices
 * that often settles next to nothing. Null for any other request, and where no loan clears the hurdles.
 */
export async function trySmallLoan(request: SolveRequest, runtime: Runtime): Promise<Configuration | null> {
  const { problem } = request;
  if (problem.target.kind !== "financing" || problem.target.atMost > 0 || problem.cash) return null;
  runtime.progress("trying a small loan");
  const kept = Number.isFinite(runtime.secondsLeft()) ? (1 - TIME_SHARE) * runtime.secondsLeft() : 0;
  const context = { ...runtime, secondsLeft: () => runtime.secondsLeft() - kept };
  const atMost = turnoverOf(problem.network).total;
  for (const hurdle of HURDLES) {
    if (context.secondsLeft() <= 0) break;
    const { selected } = await sketchAlone({ request, targets: [{ kind: "financing", atMost, hurdle }] }, 0, context);
    const tried = new Configuration(problem, selected);
    if (tried.financing > 0) return tried;
  }
  return null;
}
