import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import type { NightOutcome } from "./tables.js";
import { readTimetable, type StoredTimetable } from "./timetable.js";

export interface NightRecord {
  readonly dueAt: Date;
  readonly status: NightOutcome;
  readonly attempts: number;
  readonly startedAt: Date;
  readonly retryAt: Date | null;
  readonly runId: number | null;
  readonly error: string | null;
}

export interface RunRecord {
  readonly id: number;
  readonly status: NightOutcome;
  readonly startedAt: Date;
  readonly finishedAt: Date | null;
  readonly error: string | null;
  readonly proposalIds: readonly number[];
}

/** All that decides whether a night is owed, and how the last one went. */
export interface ScheduleHistory {
  readonly timetable: StoredTimetable | null;
  readonly lastNight: NightRecord | null;
  readonly lastRun: RunRecord | null;
  readonly lastSuccessAt: Date | null;
  /** When the last successful `setoff run` of every currency began, be it from system cron or by hand. */
  readonly ownRunAt: Date | null;
}

export async function readHistory(db: Database, now: Date): Promise<ScheduleHistory> {
  // Another scheduler's clock may be a little ahead; one that was a day ahead must not stop every night until then.
  const nights = await sql<NightRecord>`
    select due_at as "dueAt", status, attempts, started_at as "startedAt", retry_at as "retryAt", run_id as "runId", error
    from setoff.nights where due_at < ${now}::timestamptz + interval '12 hours' order by due_at desc limit 1`.execute(
    db,
  );
  const runs = await sql<RunRecord>`
    select id, status, started_at as "startedAt", finished_at as "finishedAt", error,
      array(select id from proposals where run_id = run.id order by id) as "proposalIds"
    from setoff.runs run where kind = 'run' order by id desc limit 1`.execute(db);
  const successes = await sql<Pick<ScheduleHistory, "lastSuccessAt" | "ownRunAt">>`
    select max(run.finished_at) as "lastSuccessAt",
      max(run.started_at) filter (where night.run_id is null and run.settings ->> 'currencies' is null) as "ownRunAt"
    from runs run left join nights night on night.run_id = run.id
    where run.kind = 'run' and run.status = 'succeeded'`.execute(db);
  return {
    timetable: await readTimetable(db),
    lastNight: nights.rows[0] ?? null,
    lastRun: runs.rows[0] ?? null,
    ...successes.rows[0],
  };
}
