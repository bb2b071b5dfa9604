import { Worker } from "node:worker_threads";
import type { SolverTask, TaskContext, Team } from "../../solver/runtime.js";
import { sharedArray } from "../../solver/shared-memory.js";
import { type Assignment, type PartOutputs, takeParts } from "./assignment.js";
import type { StopSignal } from "./task-context.js";

/** The calling thread and `threads - 1` more. They end with the calling thread, and an error in one ends it too. */
export class ThreadTeam implements Team {
  private readonly workers: Worker[] = [];
  private collect: (outputs: PartOutputs) => void = () => {};

  constructor(
    readonly threads: number,
    private readonly stop: StopSignal,
    private readonly context: TaskContext,
  ) {}

  async map<Input, Output>(task: SolverTask<Input, Output>, input: Input, parts: number): Promise<Output[]> {
    const assignment: Assignment = { taskName: task.name, input, parts, nextPart: sharedArray(Int32Array, 1) };
    const results = new Array<Output>(parts);
    let missing = parts;
    const complete = new Promise<void>((resolve) => {
      this.collect = (outputs) => {
        for (const [part, output] of outputs) results[part] = output as Output;
        missing -= outputs.length;
        if (missing === 0) resolve();
      };
    });
    for (let index = 0; index < Math.min(this.threads, parts) - 1; index++) this.worker(index).postMessage(assignment);
    this.collect(await takeParts(assignment, this.context));
    await complete;
    return results;
  }

  private worker(index: number): Worker {
    this.workers[index] ??= new Worker(new URL("./team-thread.js", import.meta.url), { workerData: this.stop }).on(
      "message",
      (outputs: PartOutputs) => this.collect(outputs),
    );
    return this.workers[index];
  }
}
