import { Worker } from "node:worker_threads";
import type { StoreSettings } from "../app/settings.js";
import { type ErrorRecord, errorRecordOf, messageOf, revivedError, SetoffError } from "../domain/errors.js";
import type { DeskService, Line } from "./desk.js";

export type DeskMethod = keyof DeskService;
export type LineEvent = Exclude<keyof Line, "signal">;

export type ToBackground = { readonly id: number } & (
  | { readonly method: DeskMethod; readonly argument: unknown }
  | { readonly abort: ErrorRecord }
);

export type FromBackground = { readonly id: number } & (
  | { readonly event: LineEvent; readonly values: readonly unknown[] }
  | { readonly result: unknown }
  | { readonly error: ErrorRecord }
);

interface PendingCall {
  readonly line: Line;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * A desk in a thread of its own. The embedded ledger, the readers and the verifier keep their thread busy for seconds,
 * and a job may run out of memory: none of that reaches the thread that answers requests. If this thread dies, its
 * calls fail, and the next call starts another.
 */
export function backgroundDesk(stores: StoreSettings): DeskService {
  const pending = new Map<number, PendingCall>();
  let worker: Worker | undefined;
  let lastId = 0;

  function start(): Worker {
    let cause = "it was closed";
    return new Worker(new URL("./background-thread.js", import.meta.url), { workerData: stores })
      .on("message", (message: FromBackground) => {
        const call = pending.get(message.id);
        if ("event" in message)
          (call?.line[message.event] as ((...values: readonly unknown[]) => void) | undefined)?.(...message.values);
        else if ("error" in message) call?.reject(revivedError(message.error));
        else call?.resolve(message.result);
      })
      .on("error", (error) => {
        cause = messageOf(error);
      })
      .on("exit", () => {
        worker = undefined;
        for (const call of pending.values())
          call.reject(new SetoffError(`the server's work ended early: ${cause}`, { code: "interrupted" }));
      });
  }

  async function call(method: DeskMethod, argument: unknown, line: Line = {}): Promise<unknown> {
    const id = ++lastId;
    const send = (message: ToBackground): void => worker?.postMessage(message);
    const abort = (): void => send({ id, abort: errorRecordOf(line.signal?.reason) });
    worker ??= start();
    try {
      return await new Promise((resolve, reject) => {
        pending.set(id, { line, resolve, reject });
        send({ id, method, argument });
        if (line.signal?.aborted) abort();
        line.signal?.addEventListener("abort", abort);
      });
    } finally {
      pending.delete(id);
      line.signal?.removeEventListener("abort", abort);
    }
  }

  async function close(): Promise<void> {
    // Work that is still under way is ended as by a crash, which every change is made to survive.
    if (worker && pending.size === 0) await call("close", undefined).catch(() => {});
    await worker?.terminate();
  }

  const methodOf = (_: object, method: string): unknown =>
    method === "close"
      ? close
      : method === "then"
        ? undefined
        : (argument: unknown, line?: Line) => call(method as DeskMethod, argument, line);
  return new Proxy({}, { get: methodOf }) as DeskService;
}
