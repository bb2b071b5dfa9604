import { messageOf, SetoffError } from "../domain/errors.js";
import { sql } from "./kysely.js";
import type { Database, Ledger } from "./ledger.js";
import { onSession } from "./store/database.js";
import type { Session, TextResult } from "./store/session.js";

const QUERY_ROWS_MAX = 1_000_000;

const FIRST_WORD = /^(?:[\s(]|--[^\n\r]*[\n\r]|\/\*(?:(?!\*\/|\/\*).)*\*\/)*([a-z]+)/is;
const GIVES_ROWS = ["select", "with", "values", "table"];
const DESCRIBES = ["explain", "show"];

// The first select takes a snapshot, after which Postgres refuses to make the transaction writable. A superuser, as
// on the embedded store, also steps down to a role that can read every table and no file. The server's own
// statement_timeout holds for a user's query.
const BEGIN = `
  begin read only;
  select set_config('role', 'pg_read_all_data', true) where current_setting('is_superuser')::boolean;
  set local statement_timeout to default;
  set local search_path = setoff, public;
  set local cursor_tuple_fraction = 1`;

// Credentials are in the schema setoff_access, which is not on the search path, and in Postgres's own catalogue. A query
// reaches them only by naming them, by escapes in a name, or by a function that runs text as SQL or changes its role.
// The rest would let a query hold up or end other people's work.
const FORBIDDEN_NAMES = [
  ...[
    "setoff_access",
    "pg_authid",
    "pg_shadow",
    "pg_user_mapping*",
    "pg_subscription",
    "pg_statistic*",
    "pg_stats*",
    "pg_toast*",
  ],
  ...[
    "query_to_xml*",
    "cursor_to_xml*",
    "table_to_xml*",
    "schema_to_xml*",
    "database_to_xml*",
    "ts_stat",
    "ts_rewrite",
  ],
  ...["set_config", "dblink*", "crosstab*", "connectby", "xpath_table"],
  ...["pg_advisory*", "pg_try_advisory*", "pg_terminate_backend", "pg_cancel_backend"],
];
const OUT_OF_BOUNDS = new RegExp(`u&"|\\b(?:${FORBIDDEN_NAMES.join("|").replaceAll("*", "\\w*")})\\b`, "i");

/** A ledger with no users has no credentials, and whoever queries it could open the database itself. */
async function refuseOutOfBounds(db: Database, query: string): Promise<void> {
  const word = OUT_OF_BOUNDS.exec(query)?.[0];
  if (word === undefined || (await sql`select from setoff_access.users limit 1`.execute(db)).rows.length === 0) return;
  throw new SetoffError(`sql does not take a query with ${word} in it, since the ledger has users`, {
    code: "query_refused",
  });
}

/** Runs one statement of the user's in a read-only transaction that is always rolled back. */
export async function readOnlyQuery({ db }: Ledger, query: string): Promise<TextResult> {
  const verb = FIRST_WORD.exec(query)?.[1].toLowerCase() ?? "";
  if (!GIVES_ROWS.includes(verb) && !DESCRIBES.includes(verb)) {
    throw new SetoffError("sql is read-only: it takes one SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement", {
      code: "query_refused",
    });
  }
  await refuseOutOfBounds(db, query);
  return onSession(db, async (session) => {
    await session.script(BEGIN);
    try {
      const result = await (GIVES_ROWS.includes(verb) ? fetchRows(session, query) : session.queryText(query));
      const mode = await session.queryText("show transaction_read_only");
      if (mode.rows[0][0] !== "on")
        throw new SetoffError("sql is read-only: the query tried to change that", { code: "query_refused" });
      return result;
    } catch (error) {
      throw error instanceof SetoffError ? error : explained(error);
    } finally {
      await session.script("rollback");
    }
  });
}

async function fetchRows(session: Session, query: string): Promise<TextResult> {
  await session.queryText(`declare result no scroll cursor for ${query}`);
  const result = await session.queryText(`fetch ${QUERY_ROWS_MAX + 1} from result`);
  if (result.rows.length <= QUERY_ROWS_MAX) return result;
  throw new SetoffError(
    `the result has more than ${QUERY_ROWS_MAX.toLocaleString("en")} rows: add a WHERE or a LIMIT`,
    { code: "too_many_rows" },
  );
}

function explained(error: unknown): SetoffError {
  const message = messageOf(error);
  if (message.includes("multiple commands"))
    return new SetoffError("sql takes one statement at a time", { code: "query_refused" });
  if (message.includes("data-modifying"))
    return new SetoffError("sql is read-only: WITH cannot insert, update or delete", { code: "query_refused" });
  const hint = error instanceof Error && "hint" in error && error.hint ? `\n${error.hint}` : "";
  return new SetoffError(`the query failed: ${message}${hint}`, { code: "query_failed" });
}
