import { Configuration } from "../configuration.js";
import { isBetter } from "../moves/incumbent.js";
import { shedTo, shedToBudget } from "../moves/shed.js";
import { addBestEdges, type Pace, removeBestEdges } from "./best-edge.js";

/** How many rankings a whole network takes once the search has been told to stop. */
const HURRIED_ROUNDS = 12;

/** Selects every invoice that the credit limits leave room for. */
export function selectAll(configuration: Configuration): void {
  configuration.assign(new Uint8Array(configuration.selected.length).fill(1));
  const { limits } = configuration.problem;
  if (limits) shedTo(configuration, limits);
}

/**
 * Brings a configuration that keeps its credit limits to the goal, in long strides once told to stop. Only limits can
 * put an inclusion out of reach: it then ends on the most it could settle.
 */
export function meetGoal(configuration: Configuration, pace: Pace): void {
  if (configuration.meetsTarget()) return;
  const { problem } = configuration;
  if (problem.target.kind === "financing") {
    toTheEnd(removeBestEdges, configuration, pace);
    if (configuration.meetsTarget()) return;
    shedToBudget(configuration, problem.target.atMost);
    toTheEnd(addBestEdges, configuration, pace);
    return;
  }
  toTheEnd(addBestEdges, configuration, pace);
  if (configuration.meetsTarget()) return;
  // Under tight limits a cycle fits whole though none of its invoices fits alone, so come from above instead.
  const fromAbove = new Configuration(problem);
  selectAll(fromAbove);
  toTheEnd(fromAbove.meetsTarget() ? removeBestEdges : addBestEdges, fromAbove, pace);
  if (isBetter(problem.target, fromAbove, configuration)) configuration.assign(fromAbove.selected);
}

/** Runs a best-edge heuristic to its end: a stop lengthens its stride instead of cutting it short. */
export function toTheEnd(heuristic: typeof addBestEdges, configuration: Configuration, pace: Pace): void {
  heuristic(configuration, pace);
  if (!pace.shouldStop()) return;
  const stepEdge = Math.max(1, Math.ceil(configuration.selected.length / HURRIED_ROUNDS));
  heuristic(configuration, { stepEdge, shouldStop: () => false });
}
