import { type RawBuilder, sql } from "./kysely.js";
import { holderOf } from "./lock-holder.js";
import { type Lock, takeOrAnnounce, takeWithin, type WaitListener } from "./lock-wait.js";
import type { Database } from "./store/database.js";

// These locks belong to the session, so they end with the process that holds them. Postgres lets a session take its own
// lock again. Here it may not, since a server's operations share the one session of the embedded ledger.

function keyOf(name: string): RawBuilder<bigint> {
  return sql`hashtextextended(${`setoff:${name}`}, 0)`;
}

function isLockOn(name: string): RawBuilder<boolean> {
  return sql`locktype = 'advisory' and objsubid = 1 and (classid::bigint << 32 | objid::bigint) = ${keyOf(name)}`;
}

/** A lock's name is one of these, or `feed:` and the feed's name. */
const TITLES: Record<string, string> = { graph: "the graph", migrate: "the schema's upgrade", run: "the turn to run" };
const STOP_CHECK_MILLISECONDS = 200;

/**
 * Runs the work under the named lock, waiting for as long as another process holds it. `checkStop` is called now and
 * then during a long wait, and ends it by throwing.
 */
export async function withAdvisoryLock<Result>(
  { db, embedded, onWait }: { readonly db: Database; readonly embedded?: boolean; readonly onWait?: WaitListener },
  name: string,
  work: () => Promise<Result>,
  checkStop?: () => void,
): Promise<Result> {
  const lock: Lock = {
    title: TITLES[name] ?? `the ${name.replace(":", " ")}`,
    tryTake: () => tryAdvisoryLock(db, name),
    holder: () => holderOf(db, isLockOn(name), "backend_start"),
  };
  if (!(await takeOrAnnounce(lock, onWait))) {
    if (!checkStop && !embedded) await sql`select pg_advisory_lock(${keyOf(name)})`.execute(db);
    else while (!(await takeWithin(lock, STOP_CHECK_MILLISECONDS))) checkStop?.();
  }
  try {
    return await work();
  } finally {
    await releaseAdvisoryLock(db, name);
  }
}

/** Takes the named lock unless it is held. It lasts until released, or until the ledger is closed. */
export async function tryAdvisoryLock(db: Database, name: string): Promise<boolean> {
  const { rows } = await sql<{ taken: boolean }>`
    select case when exists (select from pg_locks where pid = pg_backend_pid() and ${isLockOn(name)}) then false
      else pg_try_advisory_lock(${keyOf(name)}) end as taken`.execute(db);
  return rows[0].taken;
}

export async function releaseAdvisoryLock(db: Database, name: string): Promise<void> {
  // It fails only on a lost connection, which has released the lock already.
  await sql`select pg_advisory_unlock(${keyOf(name)})`.execute(db).catch(() => {});
}
