import { fork } from "node:child_process";
import { createInterface } from "node:readline";
import type { LogEntry, NightPlan, Occasion, Visit } from "../app/nights/plan.js";
import { type ErrorRecord, revivedError, SetoffError } from "../domain/errors.js";

export type Order = { readonly plan: NightPlan; readonly occasion: Occasion } | { readonly stop: string };
export type NightMessage = { readonly log: LogEntry } | { readonly visit: Visit } | { readonly error: ErrorRecord };

/** How long a night has to stop by itself. Docker waits ten seconds for the whole container. */
export const STOP_MILLISECONDS = 8_000;

/**
 * Visits the ledger from a process of its own. The embedded store and the verifier keep their thread busy, and a
 * night may run out of memory: none of that reaches the scheduler, and all that a night held is freed when it ends.
 */
export function visitInProcess(
  plan: NightPlan,
  occasion: Occasion,
  log: (entry: LogEntry) => void,
  signal: AbortSignal,
): Promise<Visit> {
  const child = fork(new URL("./night-process.js", import.meta.url), ["schedule"], {
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  // A failure to send means that the process has ended, which `close` reports.
  const send = (order: Order): boolean => child.send(order, () => {});
  const timers: NodeJS.Timeout[] = [];
  let stoppedBecause: string | undefined;
  const stop = (cause: string): void => {
    stoppedBecause ??= cause;
    send({ stop: cause });
    timers.push(setTimeout(() => child.kill("SIGKILL"), STOP_MILLISECONDS));
  };
  const unwatch = watchNight(plan, signal, stop);
  if (child.stderr) createInterface(child.stderr).on("line", (line) => log({ level: "warn", message: line }));
  send({ plan, occasion });
  return new Promise<Visit>((resolve, reject) => {
    let last: NightMessage | undefined;
    child.on("message", (message: NightMessage) => {
      if ("log" in message) log(message.log);
      else last = message;
    });
    child.on("error", reject).on("close", (code, killedBy) => {
      if (last && "visit" in last) resolve(last.visit);
      else if (last && "error" in last) reject(revivedError(last.error));
      else if (stoppedBecause) reject(new SetoffError(stoppedBecause, { code: "stopped" }));
      else
        reject(
          new SetoffError(`the night's process ended early (${killedBy ?? `code ${code}`})`, { code: "night_crashed" }),
        );
    });
  }).finally(() => {
    unwatch();
    for (const timer of timers) clearTimeout(timer);
  });
}

/** Calls `stop` with the cause when the scheduler is stopped or the night runs out of time. Returns what ends the watch. */
export function watchNight({ job }: NightPlan, signal: AbortSignal, stop: (cause: string) => void): () => void {
  const onAbort = (): void => stop("the scheduler was stopped");
  const timer = setTimeout(
    () => stop(`it took longer than ${job.timeout_seconds} seconds`),
    1000 * job.timeout_seconds,
  );
  signal.addEventListener("abort", onAbort);
  return () => {
    signal.removeEventListener("abort", onAbort);
    clearTimeout(timer);
  };
}
