import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Progress } from "../../domain/progress.js";
import type { Solution } from "../../solver/request.js";
import { sharedArray } from "../../solver/shared-memory.js";
import type { SolverOrder } from "./solve-order.js";
import { nowSeconds } from "./task-context.js";

export type SolverMessage = { solutions: Solution[] } | { step: string; done?: number; total?: number };

export interface Observers {
  readonly progress?: Progress;
  /** Aborting it ends the search early, with the best answer so far. */
  readonly signal?: AbortSignal;
  /**
   * The caller has nothing to attend to, so the search runs on its thread alone. Over many small searches that is far
   * faster, since each new thread compiles the solver afresh.
   */
  readonly mayBlock?: boolean;
}

// More threads than this wait on each other more than they help.
const DEFAULT_THREADS_MAX = 8;
// Up to these sizes, starting a thread takes longer than the work that it would do.
const INLINE_INVOICES_MAX = 16;
const ONE_THREAD_INVOICES_MAX = 1000;
// A thread needs compiled code, also when this module itself is run from source.
const SOLVER_THREAD = new URL("../../../dist/engine/threads/solver-thread.js", import.meta.url);

/** Solves all but tiny networks on other threads, so that the caller's stays free for signals, timers and sockets. */
export async function runSolver(
  job: SolverOrder["job"],
  effort: { readonly threads: number | null; readonly seconds: number },
  { progress, signal, mayBlock }: Observers,
): Promise<Solution[]> {
  const stop = { interrupted: sharedArray(Int32Array, 1), deadlineSeconds: nowSeconds() + effort.seconds };
  const interrupt = (): void => void Atomics.store(stop.interrupted, 0, 1);
  if (signal?.aborted) interrupt();
  const invoices = ("targets" in job ? job.request : job).problem.network.amount.length;
  const offered = effort.threads ?? Math.min(availableParallelism(), DEFAULT_THREADS_MAX);
  const order: SolverOrder = { job, threads: mayBlock || invoices <= ONE_THREAD_INVOICES_MAX ? 1 : offered, stop };
  if (mayBlock || invoices <= INLINE_INVOICES_MAX)
    return (await import("./solve-order.js")).solveOrder(order, progress ?? (() => {}));
  signal?.addEventListener("abort", interrupt);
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
