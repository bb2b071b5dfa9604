import { configuredProviders } from "../../feeds/pull/provider.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { openCurrencies } from "../../ledger/open-invoices/eligible.js";
import { withNightLock } from "../../ledger/schedule/claim-night.js";
import { readHistory, type ScheduleHistory } from "../../ledger/schedule/read-history.js";
import { saveTimetable } from "../../ledger/schedule/timetable.js";
import type { Context } from "../context.js";
import { syncGraph } from "../graph-copy/sync-graph.js";
import { refuseAmbiguousIn } from "../proposals/run/run-request.js";
import { Calendar } from "../status/calendar.js";
import { retryTime } from "../status/nightly-job.js";
import { judgeReading, takeReading } from "../status/read-status.js";
import { isOwed, isSameNight } from "../status/status.js";
import type { NightPlan, Occasion, Visit } from "./plan.js";
import { runNight, type Surroundings } from "./run-night.js";

/** How soon to look again whether another scheduler has finished the night, or has died at it. */
const WATCH_SECONDS = 30;

/** Runs the night that the ledger says is owed, if any. It throws only if the ledger does. */
export async function visitLedger(
  context: Context,
  plan: NightPlan,
  occasion: Occasion,
  surroundings: Surroundings,
): Promise<Visit> {
  const { ledger } = context;
  const calendar = new Calendar(plan.timetable);
  // From the arrival, because a night may fall due while a new ledger is being created.
  const since = occasion === "once" ? calendar.latest(surroundings.arrivedAt) : surroundings.arrivedAt;
  if (occasion === "start" || occasion === "once") await prepare(context, plan, since, surroundings);
  const attempt = (): Promise<Visit["outcome"]> => attemptIfOwed(context, plan, occasion, surroundings);
  const outcome =
    occasion === "start" || occasion === "look" ? "idle" : ((await withNightLock(ledger.db, attempt)) ?? "busy");
  const reading = await takeReading(context);
  const { history, asOf: now } = reading;
  const next = calendar.next(now);
  const watchAt = new Date(now.getTime() + 1000 * Math.min(WATCH_SECONDS, plan.job.retry_seconds));
  const owedAt = outcome === "busy" ? watchAt : (attemptTime(history, calendar.latest(now)) ?? next);
  const wakeAt = occasion === "start" ? now : new Date(Math.min(owedAt.getTime(), next.getTime()));
  return { outcome, status: judgeReading(reading, calendar, plan.job), wakeAt };
}

/** A wrong setting should stop the scheduler while someone is watching, rather than fail at night. */
async function prepare(context: Context, plan: NightPlan, since: Date, surroundings: Surroundings): Promise<void> {
  const feeds = (await configuredProviders(surroundings.environment)).map(({ name }) => name);
  const { ledger } = context;
  const { request } = plan;
  if (request.ambiguous?.length) refuseAmbiguousIn(request, request.currencies ?? (await openCurrencies(ledger.db)));
  await syncGraph(context);
  await saveTimetable(ledger.db, { ...plan.timetable, since });
  surroundings.log({ level: "info", message: "ledger ready", fields: { embedded: ledger.embedded, feeds } });
}

async function attemptIfOwed(
  context: Context,
  plan: NightPlan,
  occasion: Occasion,
  surroundings: Surroundings,
): Promise<Visit["outcome"]> {
  const now = context.now();
  const dueAt = new Calendar(plan.timetable).latest(now);
  const history = await readLedger(context.ledger, (tx) => readHistory(tx, now));
  const isOnce = occasion === "once";
  const attemptAt = attemptTime(isOnce ? { ...history, timetable: null } : history, dueAt);
  if (attemptAt === null || (attemptAt > now && !isOnce) || surroundings.signal.aborted) return "idle";
  const { lastNight } = history;
  const number = lastNight !== null && isSameNight(lastNight, dueAt) ? lastNight.attempts + 1 : 1;
  const attempt = { dueAt, number, startedAt: now, retryAt: retryTime(plan.job, number, now) };
  // Waiting for a feed makes sense only if this night will be tried again before the next takes its place.
  const isLastChance = isOnce || attempt.retryAt >= new Calendar(plan.timetable).next(now);
  const job = isLastChance ? { ...plan.job, feed_attempts: 1 } : plan.job;
  return runNight(context, { ...plan, job }, attempt, surroundings);
}

/** When the night may next be attempted; null when it needs no run. */
function attemptTime(history: ScheduleHistory, dueAt: Date): Date | null {
  if (!isOwed(history, dueAt)) return null;
  return (isSameNight(history.lastNight, dueAt) ? history.lastNight?.retryAt : null) ?? dueAt;
}
