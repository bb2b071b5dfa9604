import { messageOf } from "../../domain/errors.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface NewRun {
  readonly kind: "run" | "withdrawal";
  readonly version: string;
  /** Plain JSON with no secret in it. */
  readonly settings: unknown;
}

export interface RunTimes {
  readonly loadSeconds: number;
  readonly solveSeconds: number;
  readonly storeSeconds: number;
}

const ERROR_CHARACTERS_MAX = 4000;
/** The first key of a living run's advisory lock, which the view `setoff.runs` looks for. The second is its id. */
const LIVING_RUN = sql`'runs'::regclass::integer`;

/** Runs the work as a recorded run. The work ends it with `finishRun`; if it throws, that is the run's failure. */
export async function withRun<Result>(
  db: Database,
  run: NewRun,
  work: (runId: number) => Promise<Result>,
): Promise<Result> {
  await failDeadRuns(db);
  const runId = await startRun(db, run);
  try {
    return await work(runId);
  } catch (error) {
    // When the connection is what failed, its lock went with it, and the run shows as failed all the same.
    await failRun(db, runId, messageOf(error)).catch(() => {});
    throw error;
  } finally {
    await sql`select pg_advisory_unlock(${LIVING_RUN}, ${runId}::integer)`.execute(db).catch(() => {});
  }
}

/** Call it in the transaction that stores the run's proposals. */
export async function finishRun(tx: Database, runId: number, times: RunTimes): Promise<void> {
  await tx
    .updateTable("runs")
    .set({
      status: "succeeded",
      finished_at: sql`clock_timestamp()`,
      load_seconds: times.loadSeconds,
      solve_seconds: times.solveSeconds,
      store_seconds: times.storeSeconds,
    })
    .where("id", "=", runId)
    .execute();
}

export async function readStoredSettings(db: Database, runId: number): Promise<unknown> {
  const run = await db.selectFrom("runs").select("settings").where("id", "=", runId).executeTakeFirstOrThrow();
  return run.settings;
}

/** One statement, since `setoff.runs` would show the run as failed if its row were there before its lock. */
async function startRun(db: Database, { kind, version, settings }: NewRun): Promise<number> {
  const { rows } = await sql<{ id: number }>`
    insert into runs (kind, version, settings) values (${kind}, ${version}, ${JSON.stringify(settings)}::text::jsonb)
    returning id, pg_advisory_lock(${LIVING_RUN}, id)`.execute(db);
  return rows[0].id;
}

async function failRun(db: Database, runId: number, cause: string): Promise<void> {
  await db
    .updateTable("runs")
    .set({ status: "failed", finished_at: sql`now()`, error: cause.slice(0, ERROR_CHARACTERS_MAX) })
    .where("id", "=", runId)
    .where("status", "=", "running")
    .execute();
}

async function failDeadRuns(db: Database): Promise<void> {
  await sql`
    update runs set status = 'failed', error = seen.error from setoff.runs seen
    where runs.status = 'running' and seen.id = runs.id and seen.status = 'failed'`.execute(db);
}
