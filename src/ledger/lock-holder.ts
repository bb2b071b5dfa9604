import { type RawBuilder, sql } from "./kysely.js";
import { holderText, type LedgerUser, sinceText, UNKNOWN_HOLDER } from "./lock-wait.js";
import type { Database } from "./store/database.js";

const APPLICATION_NAME = /^setoff ([a-z -]*)\[(\d+)\] ?(.*)$/;

/** How a session shows in `pg_stat_activity`. Postgres keeps 63 bytes, so the actor comes last. */
export function applicationNameOf({ actor, command }: LedgerUser): string {
  return `setoff ${command ?? ""}[${process.pid}] ${actor ?? ""}`.trimEnd();
}

/** Describes the other session that holds a lock. `which` is a condition on `pg_locks` and `pg_stat_activity`. */
export async function holderOf(
  db: Database,
  which: RawBuilder<unknown>,
  since: "backend_start" | "xact_start",
): Promise<string> {
  // Postgres shows no times of another role's sessions.
  const { rows } = await sql<{ pid: number; name: string | null; role: string | null; since: Date | null }>`
    select pid, application_name as name, usename::text as role, ${sql.ref(since)} as since
    from pg_locks join pg_stat_activity using (pid)
    where granted and pid <> pg_backend_pid() and datname = current_database() and ${which}
    order by since limit 1`.execute(db);
  if (rows.length === 0) return UNKNOWN_HOLDER;
  const [session] = rows;
  const [, command, processId, actor] = APPLICATION_NAME.exec(session.name ?? "") ?? [];
  if (processId) return holderText(processId, { actor, command }, session.since);
  return `Postgres session ${session.pid} (${session.name || "unnamed"}, role ${session.role})${sinceText(session.since)}`;
}
