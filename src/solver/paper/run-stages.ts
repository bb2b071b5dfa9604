import type { StageName } from "../../domain/paper-settings.js";
import { Configuration } from "../configuration.js";
import { type Problem, scoreOf } from "../problem.js";
import { anneal } from "./annealing.js";
import { addBestEdges, type Pace, removeBestEdges, stepEdgeFor } from "./best-edge.js";
import { settleBilaterally } from "./bilateral.js";
import { meetGoal, selectAll, toTheEnd } from "./meet-goal.js";
import { settlePaths } from "./paths.js";
import { spread } from "./spreading.js";
import type { Stage, StageContext } from "./stage.js";

export interface StageRun extends StageContext {
  /** Hears each stage that ran, then `completion` when they left the goal unmet and best edges had to finish. */
  onStage(name: StageName | "completion", configuration: Configuration): void;
}

const STAGES: Record<StageName, Stage> = {
  bilateral: settleBilaterally,
  "spreading-max": (configuration, { shouldStop }) => spread(configuration, 0, shouldStop),
  paths: settlePaths,
  "spreading-financing": (configuration, { settings, shouldStop }) =>
    spread(configuration, settings.spreadingShare, shouldStop),
  adding: (configuration, context) => {
    toTheEnd(addBestEdges, configuration, paceOf(configuration, context));
    meetGoal(configuration, paceOf(configuration, context));
  },
  removing: (configuration, context) => {
    if (configuration.settlement === 0) selectAll(configuration);
    toTheEnd(removeBestEdges, configuration, paceOf(configuration, context));
    meetGoal(configuration, paceOf(configuration, context));
  },
  annealing: (configuration, context) => {
    meetGoal(configuration, paceOf(configuration, context));
    anneal(configuration, context);
  },
};

/**
 * Runs the paper's heuristics in order, from the empty configuration. Whatever the stages, and however early it is
 * stopped, the answer keeps the credit limits and meets the goal, unless those limits put an inclusion out of reach.
 */
export function runStages(problem: Problem, stages: readonly StageName[], run: StageRun): Configuration {
  const configuration = new Configuration(problem);
  let hasPursuedGoal = false;
  for (const name of stages) {
    const pursuesGoal = name === "adding" || name === "removing";
    // Once stopped, only the stage that first gives a whole answer is still worth its time.
    if (run.shouldStop() && (hasPursuedGoal || !pursuesGoal)) continue;
    STAGES[name](configuration, run);
    hasPursuedGoal ||= pursuesGoal || name === "annealing";
    run.onStage(name, configuration);
  }
  if (!hasPursuedGoal && !configuration.meetsTarget()) {
    meetGoal(configuration, paceOf(configuration, run));
    run.onStage("completion", configuration);
  }
  // Stages that know nothing of a hurdle can end with loans that do not clear it.
  if (scoreOf(problem.target, configuration.settlement, configuration.financing) < 0) {
    configuration.assign(new Uint8Array(configuration.selected.length));
    run.onStage("completion", configuration);
  }
  return configuration;
}

function paceOf(configuration: Configuration, { settings, shouldStop }: StageContext): Pace {
  return { stepEdge: stepEdgeFor(configuration, settings), shouldStop };
}
