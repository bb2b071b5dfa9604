// The process in which the scheduler visits the ledger. See `visitInProcess`.

import type { LogEntry } from "../app/nights/plan.js";
import { errorRecordOf, SetoffError } from "../domain/errors.js";
import { type NightMessage, type Order, STOP_MILLISECONDS } from "./visit-in-process.js";

const controller = new AbortController();
const stop = (cause: string): void => controller.abort(new SetoffError(cause, { code: "stopped" }));

function report(message: NightMessage): Promise<unknown> {
  return new Promise((resolve) => (process.connected ? process.send?.(message, resolve) : resolve(null)));
}

async function obey(order: Order): Promise<void> {
  if ("stop" in order) return stop(order.stop);
  try {
    const { openVisit } = await import("./open-visit.js");
    const log = (entry: LogEntry): void => void report({ log: entry });
    const surroundings = { now: () => new Date(), log, environment: process.env, signal: controller.signal };
    await report({ visit: await openVisit(order.plan, order.occasion, surroundings) });
  } catch (error) {
    await report({ error: errorRecordOf(error) });
  }
  process.exit();
}

// A terminal or a service manager signals every process of the group.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop("the scheduler was stopped"));
process.on("disconnect", () => {
  stop("the scheduler was killed");
  setTimeout(() => process.exit(1), STOP_MILLISECONDS).unref();
});
process.on("message", obey);
