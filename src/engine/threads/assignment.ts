import type { TaskContext } from "../../solver/runtime.js";
import { runTask, type TaskInput, type TaskName } from "../../solver/tasks.js";

/** A task offered to every thread. Each takes the next part that nobody has yet. */
export interface Assignment {
  readonly task: TaskName;
  readonly input: TaskInput<TaskName>;
  readonly parts: number;
  readonly nextPart: Int32Array;
}

export type PartOutputs = [part: number, output: unknown][];

export async function takeParts(assignment: Assignment, context: TaskContext): Promise<PartOutputs> {
  const { task, input, parts, nextPart } = assignment;
  const outputs: PartOutputs = [];
  for (let part = Atomics.add(nextPart, 0, 1); part < parts; part = Atomics.add(nextPart, 0, 1)) {
    outputs.push([part, await runTask(task, input, part, context)]);
  }
  return outputs;
}
