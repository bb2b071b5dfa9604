import { applicationNameOf } from "./lock-holder.js";
import type { LedgerUser, WaitListener } from "./lock-wait.js";
import { knownMigrations, migrate } from "./migrate.js";
import { type Database, databaseOn } from "./store/database.js";
import type { Durability } from "./store/embedded-database.js";
import type { Session } from "./store/session.js";

export type { Database };

export interface LedgerAccess extends LedgerUser, Durability {
  /** Null selects the embedded ledger under `home`. */
  readonly databaseUrl: string | null;
  readonly home: string;
}

export interface Ledger {
  /** One connection. Inside a transaction use the transaction: a query on `db` would wait for it for ever. */
  readonly db: Database;
  /** Random, and fixed when the ledger was created. */
  readonly id: string;
  readonly embedded: boolean;
  /** The folder of an embedded ledger. */
  readonly home: string | null;
  /** The migrations that opening it applied. */
  readonly migrated: readonly string[];
  /** The newest migration. */
  readonly schema: string;
  /** False while an earlier release's data awaits the last step of its upgrade. */
  readonly reviewed: boolean;
  readonly onWait?: WaitListener;
}

// Compiling plans and sampling large statistics cost more here than they save. Bulk joins should stay in memory, and
// a night's invoices should be looked up by index rather than by a scan of all history.
const SESSION_SETTINGS = `
  set search_path = setoff_private; set timezone = 'UTC'; set datestyle = 'ISO, YMD';
  set client_min_messages = warning; set default_transaction_isolation = 'read committed';
  set jit = off; set default_statistics_target = 20; set work_mem = '64MB'; set temp_buffers = '64MB';
  set random_page_cost = 1.1`;

/** A session on a ledger whose schema is up to date. */
export interface LedgerConnection {
  /** The ledger as it is now. An import gives it another id. */
  read(): Promise<Ledger>;
  close(): Promise<void>;
}

/** Opens the ledger, brings its schema up to date, runs the work and closes it. */
export async function withLedger<Result>(
  access: LedgerAccess,
  work: (ledger: Ledger) => Promise<Result>,
): Promise<Result> {
  const connection = await connectLedger(access);
  try {
    return await work(await connection.read());
  } finally {
    await connection.close();
  }
}

export async function connectLedger(access: LedgerAccess): Promise<LedgerConnection> {
  const session = await openSession(access);
  try {
    await session.script(SESSION_SETTINGS);
    const db = databaseOn(session);
    const embedded = access.databaseUrl === null;
    const { onWait } = access;
    const migrated = await migrate(db, onWait);
    const fixed = {
      db,
      embedded,
      home: embedded ? access.home : null,
      migrated,
      schema: knownMigrations().at(-1) ?? "",
      onWait,
    };
    const read = async (): Promise<Ledger> => ({
      ...fixed,
      ...(await db.selectFrom("ledger").select(["id", "reviewed"]).executeTakeFirstOrThrow()),
    });
    return { read, close: () => session.close() };
  } catch (error) {
    await session.close();
    throw error;
  }
}

async function openSession({ databaseUrl, home, ...user }: LedgerAccess): Promise<Session> {
  if (databaseUrl === null) return (await import("./store/embedded-session.js")).openEmbeddedSession(home, user);
  return (await import("./store/server-session.js")).openServerSession(databaseUrl, applicationNameOf(user));
}
