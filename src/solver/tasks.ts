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

/** Does every part on the calling thread. */
export function teamOfOne(context: TaskContext): Team {
  const map = (task: TaskName, input: TaskInput<TaskName>, parts: number): Promise<unknown[]> =>
    Promise.all(Array.from({ length: parts }, (_, part) => runTask(task, input, part, context)));
  return { map } as Team;
}

/** A whole search as one part, which keeps every thread busier than sharing its rounds would. */
function sketchAlone(order: SketchOrder, part: number, context: TaskContext): Promise<Point> {
  return sketch(order, part, { ...context, team: teamOfOne(context), progress: () => {}, nowSeconds: () => 0 });
}
