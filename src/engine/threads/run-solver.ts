import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Progress } from "../../domain/progress.js";
import type { FrontierRequest, Solution, SolveRequest } from "../../solver/request.js";
import { sharedArray } from "../../solver/shared-memory.js";
import { nowSeconds, type StopSignal } from "./task-context.js";

export interface SolverOrder {
  readonly job: SolveRequest | FrontierRequest;
  readonly threads: number;
  readonly stop: StopSignal;
}

export type SolverMessage = { solutions: Solution[] } | { step: string; done?: number; total?: number };

export interface Observers {
  readonly progress?: Progress;
  /** Aborting it ends the search early, with the best answer so far. */
  readonly signal?: AbortSignal;
}

// More threads than this wait on each other more than they help.
const MOST_DEFAULT_THREADS = 8;
// A thread needs compiled code, also when this module itself is run from source.
const SOLVER_THREAD = new URL("../../../dist/engine/threads/solver-thread.js", import.meta.url);

/** Solves on other threads, so that the caller's stays free for signals, timers and sockets. */
export async function runSolver(
  job: SolverOrder["job"],
  effort: { readonly threads: number | null; readonly seconds: number },
  { progress, signal }: Observers,
): Promise<Solution[]> {
  const stop = { interrupted: sharedArray(Int32Array, 1), deadlineSeconds: nowSeconds() + effort.seconds };
  const interrupt = (): void => void Atomics.store(stop.interrupted, 0, 1);
  if (signal?.aborted) interrupt();
  signal?.addEventListener("abort", interrupt);
  const threads = effort.threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
  const order: SolverOrder = { job, threads, stop };
  const worker = new Worker(SOLVER_THREAD, { workerData: order, execArgv: [] });
  try {
    return await new Promise((resolve, reject) => {
      worker.on("error", reject).on("message", (message: SolverMessage) => {
        if ("solutions" in message) resolve(message.solutions);
        else progress?.(message.step, message.done, message.total);
      });
    });
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await worker.terminate();
  }
}
