import type { Highs } from "highs";
import type { Progress } from "../domain/progress.js";
import type { TaskInput, TaskName, TaskOutput } from "./tasks.js";

/** All that a task may know of the world. The solver itself has no clock and does no I/O. */
export interface TaskContext {
  /** Seconds until the time limit: Infinity without one, 0 or less once it has passed or the user has interrupted. */
  secondsLeft(): number;
  loadHighs(): Promise<Highs>;
}

/** Threads that share the parts of a task. Outputs come in part order, so the number of threads never shows. */
export interface Team {
  map<Name extends TaskName>(task: Name, input: TaskInput<Name>, parts: number): Promise<TaskOutput<Name>[]>;
}

export interface Runtime extends TaskContext {
  readonly team: Team;
  readonly progress: Progress;
  nowSeconds(): number;
}
