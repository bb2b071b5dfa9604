import { stagesOf } from "../../domain/paper-settings.js";
import type { Configuration } from "../configuration.js";
import { type FlowSolution, settleInPart } from "../flow/settle-in-part.js";
import { runStages } from "../paper/run-stages.js";
import { hurdleOf, type Target } from "../problem.js";
import { Random } from "../random.js";
import type { SolveRequest } from "../request.js";
import type { TaskContext } from "../runtime.js";

/** Runs one of the paper's strategies, or a list of its stages. */
export function followPaper(
  { problem, candidates, strategy, paper, seed }: SolveRequest,
  context: TaskContext,
  onStage: (name: string, reached: Configuration) => void = () => {},
): Configuration {
  const shouldStop = (): boolean => context.secondsLeft() <= 0;
  const random = new Random(seed);
  return runStages(problem, stagesOf(strategy), { candidates, settings: paper, random, shouldStop, onStage });
}

const PAPER_STRATEGIES = ["paper-remove", "paper-add"];

/** No hurdle tells `paper-add` when to stop, so there it would take long, and is left out. */
export function firstAnswerCount(target: Target): number {
  return 1 + (hurdleOf(target) > 0 ? 1 : PAPER_STRATEGIES.length);
}

/** A task: part 0 is the fractional optimum, and the others are the selections of the paper's strategies. */
export function firstAnswer(request: SolveRequest, part: number, context: TaskContext): FlowSolution | Uint8Array {
  if (part === 0) return settleInPart(request.problem, { shouldStop: () => context.secondsLeft() <= 0 });
  return followPaper({ ...request, strategy: PAPER_STRATEGIES[part - 1] }, context).selected;
}
