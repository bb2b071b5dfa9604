import type { Highs } from "highs";
import type { Progress } from "../domain/progress.js";

/** All that a task may know of the world. The solver itself has no clock and does no I/O. */
export interface TaskContext {
  /** Seconds until the time limit: Infinity without one, 0 or less once it has passed or the user has interrupted. */
  secondsLeft(): number;
  loadHighs(): Promise<Highs>;
}

/** Work that threads can share by parts. It must be listed in tasks.ts, and its input and output must be plain data. */
export type SolverTask<Input, Output> = (input: Input, part: number, context: TaskContext) => Output | Promise<Output>;

/** Threads that share the parts of a task. Outputs come in part order, so the number of threads never shows. */
export interface Team {
  readonly threads: number;
  map<Input, Output>(task: SolverTask<Input, Output>, input: Input, parts: number): Promise<Output[]>;
}

export interface Runtime extends TaskContext {
  readonly team: Team;
  readonly progress: Progress;
  nowSeconds(): number;
}

/** Does every part on the calling thread. */
export function teamOfOne(context: TaskContext): Team {
  return {
    threads: 1,
    map: (task, input, parts) => Promise.all(Array.from({ length: parts }, (_, part) => task(input, part, context))),
  };
}

/**
 * How far along some work counts as being, given the shares done of it and of its time. The clock starts halfway and
 * runs at twice the speed, so work that fits its time never feels it, and gives the same answer as with no limit.
 */
export function progressOf(workShare: number, timeShare: number): number {
  return Math.max(workShare, 2 * timeShare - 1);
}
