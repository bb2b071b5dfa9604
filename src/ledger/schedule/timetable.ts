import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface StoredTimetable {
  readonly cron: string;
  readonly timeZone: string;
  /** No night before this is owed. */
  readonly since: Date;
}

/** A new or changed timetable starts now, so that moving the hour does not run a night twice. */
export async function saveTimetable(db: Database, { cron, timeZone, since }: StoredTimetable): Promise<void> {
  await sql`
    insert into timetable (cron, time_zone, since) values (${cron}, ${timeZone}, ${since})
    on conflict (only_row) do update set cron = excluded.cron, time_zone = excluded.time_zone, since = excluded.since
    where (timetable.cron, timetable.time_zone) <> (excluded.cron, excluded.time_zone)`.execute(db);
}

export async function readTimetable(db: Database): Promise<StoredTimetable | null> {
  const row = await db.selectFrom("timetable").select(["cron", "time_zone as timeZone", "since"]).executeTakeFirst();
  return row ?? null;
}
