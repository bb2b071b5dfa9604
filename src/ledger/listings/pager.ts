import { UsageError } from "../../domain/errors.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../store/database.js";

/** The next keys of a list, as a column called `key`: those after the cursor, in order, and no more than asked for. */
type KeyQuery = (window: KeyWindow) => RawBuilder<unknown>;

/** Gives the end of a query on this column: `and id > 7 order by id limit 101`. */
type KeyWindow = (column: string) => RawBuilder<unknown>;

export interface Listing {
  /** A query for all the rows, with no condition or order of its own. */
  readonly rows: RawBuilder<unknown>;
  /** Their unique column, by which they are listed. It is `id` unless given. */
  readonly key?: string;
  readonly keyType?: "bigint" | "text";
  readonly newestFirst?: boolean;
  /** It must walk an index. */
  readonly keys: KeyQuery;
  /** The conditions on the rows that no index serves. An undefined one was not asked for. */
  readonly filters?: readonly (RawBuilder<unknown> | undefined)[];
}

/** The rows that a filtered page looks at, so a filter that few rows pass cannot make it read the whole ledger. */
const EXAMINED = { perItem: 10, min: 1_000 };

export function keysOf(
  table: RawBuilder<unknown>,
  condition: RawBuilder<unknown> = sql`true`,
  column = "id",
): KeyQuery {
  return (window) => sql`select ${sql.ref(column)} as key from ${table} where ${condition} ${window(column)}`;
}

/** The keys of the rows that have one of the values in one of the columns. Each column needs an index with `id`. */
export function keysOfAny(
  table: RawBuilder<unknown>,
  columns: readonly string[],
  values: RawBuilder<unknown>,
  condition: RawBuilder<unknown> = sql`true`,
): KeyQuery {
  return (window) => {
    const each = columns.map(
      (column) => sql`(${keysOf(table, sql`${sql.ref(column)} = wanted.value and ${condition}`)(window)})`,
    );
    return sql`
      select distinct key from unnest(${values}) wanted (value), lateral (${sql.join(each, sql` union all `)}) found
      where true ${window("key")}`;
  };
}

/** The condition, if the value was given. */
export function ifGiven<Value>(
  value: Value | undefined,
  condition: (value: Value) => RawBuilder<unknown>,
): RawBuilder<unknown> | undefined {
  return value === undefined ? undefined : condition(value);
}

/** The one pager. A cursor is the last key that was looked at, so rows that come or go never shift a page. */
export async function readListPage<Item>(
  db: Database,
  listing: Listing,
  { cursor, limit }: PageRequest,
): Promise<ListPage<Item>> {
  const { rows, key = "id", keyType = "bigint", newestFirst = false, keys } = listing;
  const filters = listing.filters?.filter((filter) => filter !== undefined) ?? [];
  const examined = filters.length > 0 ? Math.max(EXAMINED.min, EXAMINED.perItem * limit) : limit + 1;
  const [beyond, order, type] = [
    sql.raw(newestFirst ? "<" : ">"),
    sql.raw(newestFirst ? "desc" : "asc"),
    sql.raw(keyType),
  ];
  const after = cursor === undefined ? null : keyIn(cursor, keyType);
  const window: KeyWindow = (column) => sql`
    ${after === null ? sql`` : sql`and ${sql.ref(column)} ${beyond} ${after}::text::${type}`}
    order by ${sql.ref(column)} ${order} limit ${sql.lit(examined)}`;
  const [{ found }] = (
    await sql<{ found: string[] }>`select array(select key::text from (${keys(window)}) walked) as found`.execute(db)
  ).rows;
  const page = await sql<Item & { page_key: string }>`
    select *, ${sql.ref(key)}::text as page_key from (${rows}) listed
    where ${sql.join([sql`${sql.ref(key)} = any (${found}::text[]::${type}[])`, ...filters], sql` and `)}
    order by ${sql.ref(key)} ${order} limit ${sql.lit(limit + 1)}`.execute(db);
  const lastKey =
    page.rows.length > limit ? page.rows[limit - 1].page_key : found.length === examined ? found.at(-1) : undefined;
  return {
    items: page.rows.slice(0, limit).map(({ page_key: _, ...item }) => item as Item),
    next_cursor: lastKey === undefined ? null : Buffer.from(lastKey).toString("base64url"),
  };
}

function keyIn(cursor: string, type: "bigint" | "text"): string {
  const key = Buffer.from(cursor, "base64url").toString();
  if (type === "bigint" ? /^\d{1,18}$/.test(key) : !key.includes("\0")) return key;
  throw new UsageError("the cursor is not one that this list gave");
}
