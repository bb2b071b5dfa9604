import { writeCases } from "./bounds/company-certificate.js";
import { walk } from "./chains/walk.js";
import { firstAnswer } from "./optimiser/first-answers.js";
import { playRound } from "./optimiser/round.js";
import { type Point, type SketchOrder, sketch } from "./optimiser/sketch.js";
import type { TaskContext, Team } from "./runtime.js";

/** The work that can be spread over threads: each is called with its input, a part number and the context. */
const TASKS = { firstAnswer, playRound, sketchAlone, walk, writeCases };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export function runTask(task: TaskName, input: TaskInput<TaskName>, part: number, context: TaskContext): unknown {
  const run = TASKS[task] as (input: unknown, part: number, context: TaskContext) => unknown;
  return run(input, part, context);
}

/** A whole search as one part, which keeps every thread busier than sharing its rounds would. */
function sketchAlone(order: SketchOrder, part: number, context: TaskContext): Promise<Point> {
  const map = async (task: TaskName, input: TaskInput<TaskName>, parts: number): Promise<unknown[]> =>
    Array.from({ length: parts }, (_, ownPart) => runTask(task, input, ownPart, context));
  return sketch(order, part, { ...context, team: { map } as Team, progress: () => {}, nowSeconds: () => 0 });
}
