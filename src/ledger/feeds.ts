import type { Change } from "./change-ledger.js";
import { type Generated, sql } from "./kysely.js";
import type { Database } from "./ledger.js";

declare module "./tables.js" {
  interface Tables {
    feeds: {
      id: Generated<number>;
      name: string;
      account: string;
      location: string;
      attempted_at: Date;
      succeeded_at: Date | null;
      failure: string | null;
    };
    feed_marks: { feed_id: number; name: string; value: string };
  }
}

const NOW = sql<Date>`now()`;

export interface FeedIdentity {
  readonly name: string;
  readonly account: string;
  readonly location: string;
}

export interface PullHistory {
  /** Times are ISO 8601, in UTC. */
  readonly attemptedAt: string | null;
  readonly succeededAt: string | null;
  readonly failure: string | null;
}

/** Records that a pull begins, and gives the feed's id. */
export async function beginPull(db: Database, { name, account, location }: FeedIdentity): Promise<number> {
  const { id } = await db
    .insertInto("feeds")
    .values({ name, account, location, attempted_at: NOW })
    .onConflict((conflict) => conflict.columns(["name", "account"]).doUpdateSet({ attempted_at: NOW, failure: null }))
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

export async function endPull(db: Database, feedId: number, failure: string | null): Promise<void> {
  const outcome = failure === null ? { succeeded_at: NOW } : { failure: failure.replaceAll("\0", "") };
  await db.updateTable("feeds").set(outcome).where("id", "=", feedId).execute();
}

export async function pullHistory(db: Database, { name, account }: FeedIdentity): Promise<PullHistory> {
  const { rows } = await sql<PullHistory>`
    select to_char(attempted_at, 'YYYY-MM-DD"T"HH24:MI:SS"Z"') as "attemptedAt",
      to_char(succeeded_at, 'YYYY-MM-DD"T"HH24:MI:SS"Z"') as "succeededAt", failure
    from feeds where name = ${name} and account = ${account}`.execute(db);
  return rows[0] ?? { attemptedAt: null, succeededAt: null, failure: null };
}

export async function loadCursor(db: Database, feedId: number): Promise<Map<string, string>> {
  const marks = await db.selectFrom("feed_marks").select(["name", "value"]).where("feed_id", "=", feedId).execute();
  return new Map(marks.map(({ name, value }) => [name, value]));
}

/** Sets the given marks and drops those that are null, in one statement. */
export async function saveCursor(
  db: Database,
  feedId: number,
  marks: ReadonlyMap<string, string | null>,
): Promise<void> {
  if (marks.size === 0) return;
  await sql`
    with given as (select key as name, value from json_each_text(${JSON.stringify(Object.fromEntries(marks))}::text::json)),
    dropped as (
      delete from feed_marks where feed_id = ${feedId} and name in (select name from given where value is null)
    )
    insert into feed_marks (feed_id, name, value) select ${feedId}, name, value from given where value is not null
    on conflict (feed_id, name) do update set value = excluded.value`.execute(db);
}

/** As `saveCursor`, and journals it so that undoing the batch can set the marks back. */
export async function moveCursor(
  { tx, journal }: Change,
  feedId: number,
  marks: ReadonlyMap<string, string | null>,
): Promise<void> {
  const earlier = await marksNamed(tx, feedId, [...marks.keys()]);
  const moved = [...marks].filter(([name, value]) => (earlier.get(name) ?? null) !== value);
  if (moved.length === 0) return;
  await saveCursor(tx, feedId, new Map(moved));
  const before = Object.fromEntries(moved.map(([name]) => [name, earlier.get(name) ?? null]));
  await journal([{ subject: "feed", subjectId: feedId, before, after: Object.fromEntries(moved) }]);
}

/** Sets back those marks that no later pull has moved. */
export async function rewindCursor(
  change: Change,
  feedId: number,
  before: Readonly<Record<string, string | null>>,
  after: Readonly<Record<string, string | null>>,
): Promise<void> {
  const present = await marksNamed(change.tx, feedId, Object.keys(after));
  const unmoved = Object.entries(before).filter(([name]) => (present.get(name) ?? null) === after[name]);
  await moveCursor(change, feedId, new Map(unmoved));
}

async function marksNamed(db: Database, feedId: number, names: readonly string[]): Promise<Map<string, string>> {
  const { rows } = await sql<{ name: string; value: string }>`
    select name, value from feed_marks where feed_id = ${feedId} and name = any (${names}::text[])`.execute(db);
  return new Map(rows.map(({ name, value }) => [name, value]));
}
