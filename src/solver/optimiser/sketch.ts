import type { Certificate } from "../../domain/certificate.js";
import { INVISIBLE_GAP } from "../../domain/frontier.js";
import { flowBound } from "../bounds/bound.js";
import { Configuration } from "../configuration.js";
import { settleInPart } from "../flow/settle-in-part.js";
import { selectAll } from "../paper/meet-goal.js";
import type { Problem, Target } from "../problem.js";
import type { SolveRequest } from "../request.js";
import { type TaskContext, teamOfOne } from "../runtime.js";
import { StageLog } from "../stage-log.js";
import { BestSoFar } from "./best-so-far.js";
import { defaultEffort, quickEffort } from "./effort.js";
import { negotiate } from "./negotiate.js";
import { needsNoNegotiation, optimise } from "./optimise.js";
import { beginSearch } from "./search.js";

export interface SketchOrder {
  readonly request: SolveRequest;
  readonly targets: readonly Target[];
}

export interface Point {
  readonly selected: Uint8Array;
  readonly certificate: Certificate;
}

/**
 * A task: a short search for one of the targets, with no first answer from the paper, for a figure that only
 * illustrates. A whole search as one part keeps every thread busier than sharing its rounds would.
 */
export async function sketchAlone(
  { request: base, targets }: SketchOrder,
  part: number,
  context: TaskContext,
): Promise<Point> {
  const runtime = { ...context, team: teamOfOne(context), progress: () => {}, nowSeconds: () => 0 };
  const problem = { ...base.problem, target: targets[part] };
  const request = { ...base, problem };
  let found: BestSoFar;
  if (needsNoNegotiation(request)) ({ found } = await optimise(request, runtime, new StageLog(runtime.nowSeconds)));
  else {
    const flow = settleInPart(problem, { shouldStop: () => context.secondsLeft() <= 0 });
    found = new BestSoFar(problem, flowBound(problem, flow));
    found.offer(trimmed(problem));
    if (found.gap > INVISIBLE_GAP) {
      await negotiate(beginSearch(request, found, flow, runtime, (items) => quickEffort(defaultEffort(items))));
    }
  }
  return { selected: found.best.selected, certificate: found.certificate };
}

/** Everything, less invoices that are financed in full. High on the curve there are enough of them for the optimum. */
function trimmed(problem: Problem): Configuration {
  const configuration = new Configuration(problem);
  const { network, target } = problem;
  selectAll(configuration);
  for (let invoice = 0; invoice < network.amount.length && target.kind === "settlement"; invoice++) {
    const amount = network.amount[invoice];
    const isSpare = configuration.selected[invoice] && configuration.settlement - amount >= target.atLeast;
    if (isSpare && configuration.financingChange(invoice) === -amount) configuration.flip(invoice);
  }
  return configuration;
}
