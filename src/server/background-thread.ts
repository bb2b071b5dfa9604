// The thread behind `backgroundDesk`.
import { getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import type { StoreSettings } from "../app/settings.js";
import { errorRecordOf, revivedError } from "../domain/errors.js";
import type { Progress } from "../domain/progress.js";
import type { FromBackground, LineEvent, ToBackground } from "./background.js";
import { Desk, type Line } from "./desk.js";

const LIMITS = { sessions: 10, statementSeconds: 0 };
const PROGRESS_MILLISECONDS = 100;
const NICENESS = 10;

const stores: StoreSettings = workerData;
const stoppers = new Map<number, AbortController>();
const send = (message: FromBackground): void => parentPort?.postMessage(message);
let desk: Promise<Desk> | undefined;

// On Linux a priority is one thread's, and the solver's threads inherit it. So a run gives way to people's requests.
if (process.platform === "linux" && stores.databaseUrl !== null) setPriority(Math.max(getPriority(), NICENESS));

function lineOf(id: number, signal: AbortSignal): Line {
  const relay =
    (event: LineEvent) =>
    (...values: unknown[]) =>
      send({ id, event, values });
  let told = { step: "", at: 0 };
  const progress: Progress = (step, done, total) => {
    if (step === told.step && performance.now() - told.at < PROGRESS_MILLISECONDS) return;
    told = { step, at: performance.now() };
    relay("progress")(step, done, total);
  };
  return { signal, progress, notify: relay("notify"), log: relay("log") };
}

parentPort?.on("message", async (message: ToBackground) => {
  const { id } = message;
  if ("abort" in message) return stoppers.get(id)?.abort(revivedError(message.abort));
  const stopper = new AbortController();
  stoppers.set(id, stopper);
  try {
    desk ??= Desk.open(stores, LIMITS).catch((error) => {
      desk = undefined;
      throw error;
    });
    const opened = await desk;
    const method = opened[message.method] as (argument: unknown, line: Line) => Promise<unknown>;
    send({ id, result: await method.call(opened, message.argument, lineOf(id, stopper.signal)) });
  } catch (error) {
    send({ id, error: errorRecordOf(error) });
  } finally {
    stoppers.delete(id);
  }
});
