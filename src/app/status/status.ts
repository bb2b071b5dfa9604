import type { NightRecord, RunRecord, ScheduleHistory } from "../../ledger/schedule/read-history.js";
import type { Calendar, Timetable } from "./calendar.js";
import type { Job } from "./nightly-job.js";

export type ScheduleState = "ok" | "running" | "failed" | "missed";

export interface ScheduleStatus {
  readonly state: ScheduleState;
  /** What is wrong, when the state is `failed` or `missed`. */
  readonly problem: string | null;
  readonly timetable: Timetable | null;
  readonly nextRunAt: Date | null;
  readonly lastNight: NightRecord | null;
  readonly lastRun: RunRecord | null;
  readonly lastSuccessAt: Date | null;
}

type ScheduleHealth = Pick<ScheduleStatus, "state" | "problem">;

const OK: ScheduleHealth = { state: "ok", problem: null };
const RUNNING: ScheduleHealth = { state: "running", problem: null };
/** Runs are stamped by the database's clock, which may be behind that of the machine whose cron starts them. */
const CLOCK_SKEW_MILLISECONDS = 30_000;
const GRACE_MILLISECONDS_MIN = 5_000;

export function statusOf(history: ScheduleHistory, calendar: Calendar | null, job: Job, now: Date): ScheduleStatus {
  const { lastNight, lastRun, lastSuccessAt } = history;
  const timetable = calendar && { cron: calendar.cron, timeZone: calendar.timeZone };
  const verdict = calendar === null ? judgeRun(lastRun) : judgeNights(history, calendar, job, now);
  return { ...verdict, timetable, nextRunAt: calendar?.next(now) ?? null, lastNight, lastRun, lastSuccessAt };
}

/** Whether the night due then still lacks its run. One run makes up for any number of nights before it. */
export function isOwed({ timetable, lastNight, ownRunAt }: ScheduleHistory, dueAt: Date): boolean {
  if ((timetable !== null && dueAt < timetable.since) || (ownRunAt !== null && ownRunAt >= dueAt)) return false;
  return lastNight === null || lastNight.dueAt < dueAt || (isSameNight(lastNight, dueAt) && lastNight.runId === null);
}

export function isSameNight(night: NightRecord | null, dueAt: Date): boolean {
  return night?.dueAt.getTime() === dueAt.getTime();
}

function judgeNights(history: ScheduleHistory, calendar: Calendar, job: Job, now: Date): ScheduleHealth {
  const { lastNight, ownRunAt } = history;
  const name = (dueAt: Date): string => `the night of ${calendar.localTime(dueAt)}`;
  if (lastNight?.status === "running" && lastNight.error === null) return RUNNING;
  const tonight = calendar.latest(now);
  const interval = calendar.next(now).getTime() - tonight.getTime();
  const grace = Math.min(1000 * job.grace_seconds, Math.max(GRACE_MILLISECONDS_MIN, interval));
  const overdue = calendar.latest(new Date(now.getTime() - grace));
  const skew = Math.min(CLOCK_SKEW_MILLISECONDS, interval / 2);
  for (const dueAt of [tonight, overdue]) {
    if (!isOwed(history, dueAt) || isSameNight(lastNight, dueAt)) continue;
    // No scheduler began this night, but system cron may have started a run for it.
    const run = runSince(history, dueAt.getTime() - skew);
    if (run !== null) return judgeRun(run);
    if (dueAt === overdue) return { state: "missed", problem: `${name(dueAt)} was missed` };
  }
  if (!lastNight?.error || (ownRunAt !== null && ownRunAt >= lastNight.startedAt)) return OK;
  const outcome = lastNight.status === "succeeded" ? "was cleared without every feed" : "failed";
  return { state: "failed", problem: `${name(lastNight.dueAt)} ${outcome}: ${lastNight.error}` };
}

function runSince({ lastRun, lastNight }: ScheduleHistory, milliseconds: number): RunRecord | null {
  const isSince = lastRun !== null && lastRun.startedAt.getTime() >= milliseconds;
  return isSince && lastRun.id !== lastNight?.runId ? lastRun : null;
}

function judgeRun(run: RunRecord | null): ScheduleHealth {
  if (run?.status === "failed") return { state: "failed", problem: `run ${run.id} failed: ${run.error}` };
  return run?.status === "running" ? RUNNING : OK;
}
