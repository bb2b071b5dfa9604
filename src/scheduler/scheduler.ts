import { schedule } from "node-cron";
import { destination, pino, stdTimeFunctions } from "pino";
import type { LogEntry, NightPlan, Occasion, Visit } from "../app/nights/plan.js";
import { Calendar, machineTimeZone, type Timetable } from "../app/status/calendar.js";
import { readNightlyJob, retryTime } from "../app/status/nightly-job.js";
import type { Status } from "../app/status/read-status.js";
import { VERSION } from "../app/version.js";
import { asSetoffError } from "../domain/errors.js";
import { Monitor } from "./monitor.js";
import { visitInProcess } from "./visit-in-process.js";

export interface ScheduleSettings extends Pick<NightPlan, "stores" | "request" | "readOptions">, Partial<Timetable> {
  readonly retrySeconds?: number;
  readonly httpPort?: number;
  readonly httpHost?: string;
  /** How often the metrics learn what needs a person. */
  readonly statusSeconds?: number;
  readonly once: boolean;
}

const EVERY_SECOND = "* * * * * *";
const STATUS_SECONDS = 300;

/** Runs nights until the signal aborts, logging to standard error. Returns the status as it was last seen. */
export async function runScheduler(
  settings: ScheduleSettings,
  signal: AbortSignal,
  spell: (line: string) => string = String,
): Promise<Status | null> {
  const scheduler = new Scheduler(planOf(settings), signal, spell);
  try {
    await scheduler.announce(settings);
    if (settings.once) await scheduler.visit("once");
    else await scheduler.keepVisiting();
    return scheduler.status;
  } finally {
    scheduler.close();
  }
}

function planOf({ stores, request, readOptions, ...settings }: ScheduleSettings): NightPlan {
  const job = readNightlyJob();
  const given = { cron: settings.cron ?? job.cron, timeZone: settings.timeZone ?? machineTimeZone() };
  const { cron, timeZone } = new Calendar(given);
  const retry = { retry_seconds: settings.retrySeconds ?? job.retry_seconds };
  return { stores, request, readOptions, timetable: { cron, timeZone }, job: { ...job, ...retry } };
}

class Scheduler {
  status: Status | null = null;
  private readonly monitor = new Monitor();
  private readonly logger = pino(
    {
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      hooks: { streamWrite: (line) => this.spell(line) },
    },
    destination({ fd: 2, sync: true }),
  );
  private wakeAt = new Date(0);
  private lookMilliseconds = Infinity;
  private failures = 0;

  constructor(
    private readonly plan: NightPlan,
    private readonly signal: AbortSignal,
    /** Writes the options that a line of the log names as the front end spells them. */
    private readonly spell: (line: string) => string,
  ) {}

  async announce({ httpPort, httpHost, statusSeconds = STATUS_SECONDS }: ScheduleSettings): Promise<void> {
    if (httpPort !== undefined) this.lookMilliseconds = 1000 * statusSeconds;
    const url = httpPort === undefined ? undefined : await this.monitor.listen(httpPort, httpHost);
    const { timetable, request } = this.plan;
    const goal = request.currencies?.every((code) => request.goals?.[code]) ? undefined : request.options.goal;
    const goals = { goal, goals: request.goals, currencies: request.currencies };
    const fields = { version: VERSION, cron: timetable.cron, time_zone: timetable.timeZone, ...goals, url };
    this.log({ level: "info", message: "scheduler started", fields });
  }

  async keepVisiting(): Promise<void> {
    for (let occasion: Occasion = "start"; await this.untilDue(); ) {
      if (await this.visit(occasion)) occasion = "due";
      if (this.wakeAt > new Date() && !this.signal.aborted) {
        this.log({ level: "info", message: "waiting", fields: { until: this.wakeAt } });
      }
    }
  }

  /** Returns whether the ledger was reached. At the start, failing to is fatal: the settings may be wrong. */
  async visit(occasion: Occasion): Promise<boolean> {
    let visit: Visit | null = null;
    this.monitor.begin();
    try {
      visit = await visitInProcess(this.plan, occasion, (entry) => this.log(entry), this.signal);
      this.failures = 0;
      this.status = visit.status;
      this.wakeAt = visit.wakeAt;
    } catch (error) {
      const { code, message } = asSetoffError(error);
      const mayPass = occasion === "due" || (occasion === "start" && code === "ledger_in_use");
      if (!this.signal.aborted && !mayPass) throw error;
      const retryAt = retryTime(this.plan.job, ++this.failures, new Date());
      const nextNight = new Calendar(this.plan.timetable).next(new Date());
      this.wakeAt = new Date(Math.min(retryAt.getTime(), nextNight.getTime()));
      this.log({ level: "error", message: "ledger unavailable", fields: { error: message, code } });
    }
    this.monitor.end(visit, this.wakeAt);
    return visit !== null;
  }

  close(): void {
    this.monitor.close();
    this.log({ level: "info", message: "scheduler stopped" });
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
      this.monitor.showAttention((await visitInProcess(this.plan, "look", () => {}, this.signal)).status);
    } catch (error) {
      const { code, message } = asSetoffError(error);
      if (code === "ledger_in_use" || this.signal.aborted) return;
      this.log({ level: "warn", message: "status unavailable", fields: { error: message, code } });
    }
  }

  /**
   * Resolves true at that time, false when stopped. node-cron drops late ticks and skips the hour that the clocks do,
   * so it only ticks each second. The first tick after that time resolves, also after a suspend or a corrected clock.
   */
  private until(time: number): Promise<boolean> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!this.signal.aborted && time > Date.now()) return;
        this.signal.removeEventListener("abort", check);
        void beat.destroy();
        resolve(!this.signal.aborted);
      };
      const beat = schedule(EVERY_SECOND, check, { timezone: "UTC", suppressMissedWarning: true });
      this.signal.addEventListener("abort", check);
      check();
    });
  }

  private log({ level, message, fields = {} }: LogEntry): void {
    this.logger[level](fields, message);
  }
}
