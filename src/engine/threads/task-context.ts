import type { Highs } from "highs";
import type { TaskContext } from "../../solver/runtime.js";

/** When the solver's threads must stop. It is in shared memory, so a busy thread sees an interruption at once. */
export interface StopSignal {
  readonly interrupted: Int32Array;
  readonly deadlineSeconds: number;
}

/** The same clock on every thread. */
export function nowSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

export function taskContext({ interrupted, deadlineSeconds }: StopSignal): TaskContext {
  let highs: Promise<Highs> | undefined;
  return {
    secondsLeft: () => (Atomics.load(interrupted, 0) ? 0 : deadlineSeconds - nowSeconds()),
    loadHighs: () => {
      // The package's types describe its CommonJS build, whose default export sits one level deeper.
      highs ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
      return highs;
    },
  };
}
