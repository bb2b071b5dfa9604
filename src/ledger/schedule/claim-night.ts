import { releaseAdvisoryLock, tryAdvisoryLock } from "../advisory-lock.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** The view `setoff.nights` looks for this lock to tell a living attempt from a killed one. */
const NIGHT_LOCK = "night";
const ERROR_CHARACTERS_MAX = 4000;

export interface Attempt {
  readonly dueAt: Date;
  /** From 1. */
  readonly number: number;
  readonly startedAt: Date;
  /** Set from the start, so that an attempt that is killed backs off like one that fails. */
  readonly retryAt: Date;
}

/** Runs the work unless another process is at a night, which gives null. All else in this file needs this lock. */
export async function withNightLock<Result>(db: Database, work: () => Promise<Result>): Promise<Result | null> {
  if (!(await tryAdvisoryLock(db, NIGHT_LOCK))) return null;
  try {
    // The lock was free, so a night that is still marked as running has lost its process.
    await db
      .updateTable("nights")
      .set({ status: "failed", error: "its process was stopped, or lost the database, before the night ended" })
      .where("status", "=", "running")
      .execute();
    return await work();
  } finally {
    await releaseAdvisoryLock(db, NIGHT_LOCK);
  }
}

export async function beginNight(db: Database, { dueAt, number, startedAt, retryAt }: Attempt): Promise<void> {
  const attempt = { attempts: number, started_at: startedAt, finished_at: null, retry_at: retryAt };
  await db
    .insertInto("nights")
    .values({ due_at: dueAt, status: "running", ...attempt })
    .onConflict((conflict) => conflict.column("due_at").doUpdateSet({ status: "running", ...attempt }))
    .execute();
}

/** Call it in the transaction that stores the run's proposals: then no crash can leave one without the other. */
export async function finishNight(tx: Database, dueAt: Date, runId: number, lacking: string | null): Promise<void> {
  const error = lacking?.slice(0, ERROR_CHARACTERS_MAX) ?? null;
  await tx
    .updateTable("nights")
    .set({ status: "succeeded", finished_at: sql`clock_timestamp()`, retry_at: null, run_id: runId, error })
    .where("due_at", "=", dueAt)
    .where("status", "=", "running")
    .returning("due_at")
    .executeTakeFirstOrThrow();
}

export async function failNight(db: Database, dueAt: Date, cause: string, retryAt: Date): Promise<void> {
  await db
    .updateTable("nights")
    .set({ status: "failed", finished_at: sql`now()`, retry_at: retryAt, error: cause.slice(0, ERROR_CHARACTERS_MAX) })
    .where("due_at", "=", dueAt)
    .where("status", "=", "running")
    .execute();
}
