import { stagesOf } from "../../domain/paper-settings.js";
import { Configuration } from "../configuration.js";
import { type FlowSolution, settleInPart } from "../flow/settle-in-part.js";
import { shedTo } from "../moves/shed.js";
import { runStages } from "../paper/run-stages.js";
import { hurdleOf } from "../problem.js";
import { Random } from "../random.js";
import type { SolveRequest } from "../request.js";
import type { TaskContext, Team } from "../runtime.js";
import { turnoverOf } from "../turnover.js";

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

/**
 * The fractional optimum, and quick answers in whole invoices. A hurdle that no budget caps has no goal for the paper's
 * strategies to aim at, so there they would take long, and the fractional optimum is rounded instead.
 */
export async function firstAnswers(
  request: SolveRequest,
  team: Team,
): Promise<{ flow: FlowSolution; answers: Configuration[] }> {
  const { problem } = request;
  const { network, target, limits } = problem;
  const isUncapped = target.kind === "financing" && hurdleOf(target) > 0 && target.atMost >= turnoverOf(network).total;
  const parts = await team.map(firstAnswer, request, 1 + (isUncapped ? 0 : PAPER_STRATEGIES.length));
  const [flow, ...selections] = parts as [FlowSolution, ...Uint8Array[]];
  if (!isUncapped) return { flow, answers: selections.map((selected) => new Configuration(problem, selected)) };
  const rounded = new Configuration(
    problem,
    Uint8Array.from(flow.settled, (part, invoice) => Math.round(part / network.amount[invoice])),
  );
  if (limits) shedTo(rounded, limits);
  return { flow, answers: [rounded] };
}

/** A task: part 0 is the fractional optimum, and the others are the selections of the paper's strategies. */
export function firstAnswer(request: SolveRequest, part: number, context: TaskContext): FlowSolution | Uint8Array {
  if (part === 0) return settleInPart(request.problem, { shouldStop: () => context.secondsLeft() <= 0 });
  return followPaper({ ...request, strategy: PAPER_STRATEGIES[part - 1] }, context).selected;
}
