import { assert } from "../../domain/errors.js";
import type { TaskContext } from "../../solver/runtime.js";
import { TASKS } from "../../solver/tasks.js";

/** A task offered to every thread. Each takes the next part that nobody has yet. */
export interface Assignment {
  readonly taskName: string;
  readonly input: unknown;
  readonly parts: number;
  readonly nextPart: Int32Array;
}

export type PartOutputs = [part: number, output: unknown][];

export async function takeParts(assignment: Assignment, context: TaskContext): Promise<PartOutputs> {
  const { taskName, input, parts, nextPart } = assignment;
  const task = TASKS.get(taskName);
  assert(task !== undefined, "every task is listed");
  const outputs: PartOutputs = [];
  for (let part = Atomics.add(nextPart, 0, 1); part < parts; part = Atomics.add(nextPart, 0, 1)) {
    outputs.push([part, await task(input, part, context)]);
  }
  return outputs;
}
