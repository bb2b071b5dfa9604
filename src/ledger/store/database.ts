import { CompiledQuery, Kysely, PostgresDialect, type PostgresPool } from "../kysely.js";
import type { Tables } from "../tables.js";
import type { QueryResult, Session } from "./session.js";

/** The ledger's query builder, or a transaction on it. */
export type Database = Kysely<Tables>;

type Executor = Pick<Database, "executeQuery">;

class SessionCall {
  constructor(readonly work: (session: Session) => Promise<unknown>) {}
}

/** Kysely over one session, lent to one query or transaction at a time. */
export function databaseOn(session: Session): Database {
  const query = async (statement: string, parameters: readonly unknown[]): Promise<QueryResult> => {
    const [call] = parameters;
    if (!(call instanceof SessionCall)) return session.query(statement, parameters);
    return { command: "", rowCount: 1, rows: [{ result: await call.work(session) }] };
  };
  let free = Promise.resolve();
  const pool = {
    connect: () =>
      new Promise((lend) => {
        free = free.then(() => new Promise<void>((release) => lend({ query, release: () => release() })));
      }),
    end: async () => {},
  };
  // The pool's type also asks for cursors, which nothing here uses.
  return new Kysely({ dialect: new PostgresDialect({ pool: pool as PostgresPool }) });
}

/** Reaches the session for what kysely cannot say, in turn with other queries and inside the same transaction. */
export async function onSession<Result>(db: Executor, work: (session: Session) => Promise<Result>): Promise<Result> {
  const { rows } = await db.executeQuery<{ result: Result }>(CompiledQuery.raw("", [new SessionCall(work)]));
  return rows[0].result;
}

/** Runs several statements that take no parameters. */
export function runScript(db: Executor, statements: string): Promise<void> {
  return onSession(db, (session) => session.script(statements));
}
