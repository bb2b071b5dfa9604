import { writeCases } from "./bounds/company-certificate.js";
import { walk } from "./chains/walk.js";
import { firstAnswer } from "./optimiser/first-answers.js";
import { playRound } from "./optimiser/round.js";
import type { TaskContext } from "./runtime.js";

/** The work that can be spread over threads: each is called with its input, a part number and the context. */
const TASKS = { firstAnswer, playRound, walk, writeCases };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export function runTask(task: TaskName, input: TaskInput<TaskName>, part: number, context: TaskContext): unknown {
  const run = TASKS[task] as (input: unknown, part: number, context: TaskContext) => unknown;
  return run(input, part, context);
}
