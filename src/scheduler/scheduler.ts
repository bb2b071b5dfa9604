import { schedule } from "node-cron";
import type { LogEntry, NightPlan, Occasion, Visit } from "../app/nights/plan.js";
import { Calendar, machineTimeZone, type Timetable } from "../app/status/calendar.js";
import { readNightlyJob, retryTime } from "../app/status/nightly-job.js";
import type { Status } from "../app/status/read-status.js";
import { VERSION } from "../app/version.js";
import { asSetoffError } from "../domain/errors.js";
import { logToStandardError } from "./log.js";
import { Monitor } from "./monitor.js";
import { visitInProcess } from "./visit-in-process.js";

export interface NightSettings extends Pick<NightPlan, "stores" | "request" | "readOptions">, Partial<Timetable> {
  readonly retrySeconds?: number;
  /** How often the metrics learn what needs a person. */
  readonly statusSeconds?: number;
}

export interface ScheduleSettings extends NightSettings {
  readonly httpPort?: number;
  readonly httpHost?: string;
  readonly once: boolean;
}

const EVERY_SECOND = "* * * * * *";
export const STATUS_SECONDS = 300;

/** Runs nights until the signal aborts, logging to standard error. Returns the status as it was last seen. */
export async function runScheduler(
  settings: ScheduleSettings,
  signal: AbortSignal,
  spell: (line: string) => string = String,
): Promise<Status | null> {
  const [monitor, log] = [new Monitor(), logToStandardError(spell)];
  const scheduler = new Scheduler(settings, { monitor, log, signal, visit: visitInProcess });
  try {
    const { httpPort, httpHost } = settings;
    scheduler.announce(httpPort === undefined ? undefined : await monitor.listen(httpPort, httpHost));
    if (settings.once) await scheduler.visit("once");
    else await scheduler.keepVisiting();
    return scheduler.status;
  } finally {
    monitor.close();
    log({ level: "info", message: "scheduler stopped" });
  }
}

function planOf({ stores, request, readOptions, ...settings }: NightSettings): NightPlan {
  const job = readNightlyJob();
  const given = { cron: settings.cron ?? job.cron, timeZone: settings.timeZone ?? machineTimeZone() };
  const { cron, timeZone } = new Calendar(given);
  const retry = { retry_seconds: settings.retrySeconds ?? job.retry_seconds };
  return { stores, request, readOptions, timetable: { cron, timeZone }, job: { ...job, ...retry } };
}

/** What a scheduler works with, in a process of its own or in a server. */
interface SchedulerParts {
  readonly monitor: Monitor;
  readonly log: (entry: LogEntry) => void;
  readonly signal: AbortSignal;
  readonly visit: typeof visitInProcess;
}

export class Scheduler {
  status: Status | null = null;
  private readonly plan: NightPlan;
  private wakeAt = new Date(0);
  private lookMilliseconds = Infinity;
  private failures = 0;

  constructor(
    private readonly settings: NightSettings,
    private readonly parts: SchedulerParts,
  ) {
    this.plan = planOf(settings);
  }

  /** `url` is where the metrics are served, if they are. */
  announce(url: string | undefined): void {
    if (url !== undefined) this.lookMilliseconds = 1000 * (this.settings.statusSeconds ?? STATUS_SECONDS);
    const { timetable, request } = this.plan;
    const goal = request.currencies?.every((code) => request.goals?.[code]) ? undefined : request.options.goal;
    const goals = { goal, goals: request.goals, currencies: request.currencies };
    const fields = { version: VERSION, cron: timetable.cron, time_zone: timetable.timeZone, ...goals, url };
    this.parts.log({ level: "info", message: "scheduler started", fields });
  }

  async keepVisiting(): Promise<void> {
    for (let occasion: Occasion = "start"; await this.untilDue(); ) {
      if (await this.visit(occasion)) occasion = "due";
      if (this.wakeAt > new Date() && !this.parts.signal.aborted) {
        this.parts.log({ level: "info", message: "waiting", fields: { until: this.wakeAt } });
      }
    }
  }

  /** Returns whether the ledger was reached. At the start, failing to is fatal: the settings may be wrong. */
  async visit(occasion: Occasion): Promise<boolean> {
    let visit: Visit | null = null;
    this.parts.monitor.begin();
    try {
      visit = await this.parts.visit(this.plan, occasion, this.parts.log, this.parts.signal);
      this.failures = 0;
      this.status = visit.status;
      this.wakeAt = visit.wakeAt;
    } catch (error) {
      const { code, message } = asSetoffError(error);
      const mayPass = occasion === "due" || (occasion === "start" && code === "ledger_in_use");
      if (!this.parts.signal.aborted && !mayPass) throw error;
      const retryAt = retryTime(this.plan.job, ++this.failures, new Date());
      const nextNight = new Calendar(this.plan.timetable).next(new Date());
      this.wakeAt = new Date(Math.min(retryAt.getTime(), nextNight.getTime()));
      this.parts.log({ level: "error", message: "ledger unavailable", fields: { error: message, code } });
    }
    this.parts.monitor.end(visit, this.wakeAt);
    return visit !== null;
  }

  /** Resolves true at `wakeAt`, false when stopped. Until then it keeps the metrics fresh. */
  private async untilDue(): Promise<boolean> {
    while (await this.until(Math.min(this.wakeAt.getTime(), Date.now() + this.lookMilliseconds))) {
      if (this.wakeAt <= new Date()) return true;
      await this.look();
    }
    return false;
  }

  /** A failure leaves the metrics as they were, with their time. It is the night that reports a lost ledger. */
  private async look(): Promise<void> {
    try {
      this.parts.monitor.showAttention((await this.parts.visit(this.plan, "look", () => {}, this.parts.signal)).status);
    } catch (error) {
      const { code, message } = asSetoffError(error);
      if (code === "ledger_in_use" || this.parts.signal.aborted) return;
      this.parts.log({ level: "warn", message: "status unavailable", fields: { error: message, code } });
    }
  }

  /**
   * Resolves true at that time, false when stopped. node-cron drops late ticks and skips the hour that the clocks do,
   * so it only ticks each second. The first tick after that time resolves, also after a suspend or a corrected clock.
   */
  private until(time: number): Promise<boolean> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!this.parts.signal.aborted && time > Date.now()) return;
        this.parts.signal.removeEventListener("abort", check);
        void beat.destroy();
        resolve(!this.parts.signal.aborted);
      };
      const beat = schedule(EVERY_SECOND, check, { timezone: "UTC", suppressMissedWarning: true });
      this.parts.signal.addEventListener("abort", check);
      check();
    });
  }
}
