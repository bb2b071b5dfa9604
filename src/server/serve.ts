import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { postLocalServer } from "../app/local-server.js";
import type { LogEntry } from "../app/nights/plan.js";
import type { StoreSettings } from "../app/settings.js";
import { VERSION } from "../app/version.js";
import { shellCaller } from "../domain/access.js";
import { messageOf, SetoffError } from "../domain/errors.js";
import type { StatusJson } from "../operations/views/status.js";
import { logToStandardError } from "../scheduler/log.js";
import { LOOPBACK, Monitor, urlOf } from "../scheduler/monitor.js";
import { type NightSettings, Scheduler, STATUS_SECONDS } from "../scheduler/scheduler.js";
import { STOP_MILLISECONDS, type visitInProcess, watchNight } from "../scheduler/visit-in-process.js";
import { backgroundDesk } from "./background.js";
import { Desk, type DeskService } from "./desk.js";
import { Dispatcher } from "./dispatcher.js";
import { Gate } from "./gate.js";
import { type HttpParts, httpApp } from "./http.js";
import { RequestFolder } from "./request-folder.js";

export interface ServeSettings extends Pick<HttpParts, "publicUrl" | "uploadBytesMax" | "requestsPerMinute"> {
  readonly stores: StoreSettings;
  readonly host?: string;
  readonly port: number;
  readonly statusSeconds?: number;
  /** Null when it has no goal, and so runs no nights. */
  readonly nights: NightSettings | null;
}

/** On Postgres, queries are answered in the main thread, on sessions of their own. */
const QUERY_LIMITS = { sessions: 10, statementSeconds: 60 };
const LOOPBACK_NAMES = ["localhost", LOOPBACK, "[::1]"];
const REACH_MILLISECONDS = 1_000;

/** Serves until the signal aborts, logging to standard error. `onListening` hears the address once requests are taken. */
export async function serve(
  settings: ServeSettings,
  signal: AbortSignal,
  { spell, onListening }: { spell: (line: string) => string; onListening: (url: string) => void },
): Promise<void> {
  const { stores, port, host = LOOPBACK, publicUrl } = settings;
  const isEmbedded = stores.databaseUrl === null;
  const [log, monitor] = [logToStandardError(spell), new Monitor()];
  const stopping = new AbortController();
  const stopped = AbortSignal.any([signal, stopping.signal]);
  const back = backgroundDesk(stores);
  const scheduler =
    settings.nights && new Scheduler(settings.nights, { monitor, log, signal: stopped, visit: visitAt(back) });
  const closers: (() => unknown)[] = [() => back.close()];
  try {
    const users = await back.accessVersion();
    const front = isEmbedded ? back : await Desk.open(stores, QUERY_LIMITS);
    if (!isEmbedded) closers.push(() => front.close());
    const gate = new Gate(front, isEmbedded);
    await gate.forgetIfChanged();
    const dispatcher = new Dispatcher({
      front,
      back,
      log,
      home: stores.home,
      afterChange: () => gate.forgetIfChanged(),
    });
    const isLoopback = /^(?:localhost|127\.[\d.]+|::1)$/.test(host);
    const hostNames =
      publicUrl || isLoopback ? [...LOOPBACK_NAMES, host, new URL(publicUrl ?? "http://localhost").hostname] : null;
    const app = await httpApp({
      ...settings,
      log,
      gate,
      dispatcher,
      hostNames,
      monitor: monitorAnswers(monitor, isEmbedded ? null : front),
    });
    await app.listen({ port, host }).catch((error) => {
      throw new SetoffError(`cannot listen on port ${port} of ${host}: ${messageOf(error)}`, {
        code: "port_unavailable",
        facts: { port, host },
      });
    });
    closers.push(async () => {
      await Promise.race([
        Promise.all([dispatcher.stop(), app.close()]),
        sleep(STOP_MILLISECONDS, null, { ref: false }),
      ]);
      app.server.closeAllConnections();
    });
    const bound = app.server.address() as AddressInfo;
    const url = urlOf({ ...bound, address: { "0.0.0.0": LOOPBACK, "::": "::1" }[bound.address] ?? bound.address });
    if (isEmbedded) closers.push(postLocalServer(stores.home, { url, token: gate.shellToken }));
    log({
      level: "info",
      message: "server started",
      fields: { version: VERSION, url, host, embedded: isEmbedded, has_users: users > 0 },
    });
    onListening(url);
    scheduler?.announce(url);
    const chores = keepHouse(back, settings, { log, signal: stopped, monitor: scheduler ? null : monitor });
    closers.push(() => Promise.race([chores, sleep(STOP_MILLISECONDS, null, { ref: false })]));
    if (scheduler) await scheduler.keepVisiting();
    else if (!stopped.aborted) await once(stopped, "abort");
  } finally {
    stopping.abort();
    for (const close of closers.reverse()) await close();
  }
  log({ level: "info", message: "server stopped" });
}

/** Has the nights run at the desk, where the scheduler alone would start a process that could not open the ledger. */
function visitAt(desk: DeskService): typeof visitInProcess {
  return (plan, occasion, log, signal) => {
    const stopper = new AbortController();
    const unwatch = watchNight(plan, signal, (cause) => stopper.abort(new SetoffError(cause, { code: "stopped" })));
    return desk.visit({ plan, occasion }, { log, signal: stopper.signal }).finally(unwatch);
  };
}

/** With a desk on Postgres, /healthz also fails while that cannot be reached. It is asked at most once a second. */
function monitorAnswers(monitor: Monitor, desk: DeskService | null): HttpParts["monitor"] {
  let last = { at: -Infinity, isReached: Promise.resolve(true) };
  return async (url) => {
    if (desk && url === "/healthz" && performance.now() - last.at > REACH_MILLISECONDS) {
      last = {
        at: performance.now(),
        isReached: desk.accessVersion().then(
          () => true,
          () => false,
        ),
      };
    }
    if (url === "/healthz" && !(await last.isReached))
      return [503, "application/json", `${JSON.stringify({ state: "unreachable" })}\n`];
    return monitor.answer({ method: "GET", url });
  };
}

/** Drops old jobs and their files. With a monitor it also keeps that up to date, as the nights otherwise do. */
async function keepHouse(
  desk: DeskService,
  { stores, statusSeconds = STATUS_SECONDS }: ServeSettings,
  { log, signal, monitor }: { log: (entry: LogEntry) => void; signal: AbortSignal; monitor: Monitor | null },
): Promise<void> {
  while (!signal.aborted) {
    try {
      await RequestFolder.sweep(stores.home);
      await desk.forgetOldRequests();
      const order = {
        operation: "status",
        input: {},
        caller: shellCaller(stores.actor),
        id: randomUUID(),
        isRecorded: false,
      };
      const status = monitor && ((await desk.perform(order)).result as StatusJson | undefined);
      if (status) monitor?.showAttention({ attention: status.attention, asOf: new Date(status.as_of) });
    } catch (error) {
      log({ level: "warn", message: "housekeeping failed", fields: { error: messageOf(error) } });
    }
    await sleep(1000 * statusSeconds, null, { signal }).catch(() => {});
  }
}
