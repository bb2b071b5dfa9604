import { type RawBuilder, sql } from "kysely";
import type { Database } from "./store/database.js";

// These locks belong to the session, so they end with the process that holds them. A session never blocks itself.

function keyOf(name: string): RawBuilder<bigint> {
  return sql`hashtextextended(${`setoff:${name}`}, 0)`;
}

/** Runs the work under the named lock, waiting for as long as another process holds it. */
export async function withAdvisoryLock<Result>(
  db: Database,
  name: string,
  work: () => Promise<Result>,
): Promise<Result> {
  await sql`select pg_advisory_lock(${keyOf(name)})`.execute(db);
  try {
    return await work();
  } finally {
    await releaseAdvisoryLock(db, name);
  }
}

/** Takes the named lock unless another process holds it. It lasts until released, or until the ledger is closed. */
export async function tryAdvisoryLock(db: Database, name: string): Promise<boolean> {
  const { rows } = await sql<{ taken: boolean }>`select pg_try_advisory_lock(${keyOf(name)}) as taken`.execute(db);
  return rows[0].taken;
}

export async function releaseAdvisoryLock(db: Database, name: string): Promise<void> {
  await sql`select pg_advisory_unlock(${keyOf(name)})`.execute(db);
}
