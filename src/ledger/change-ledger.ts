import { sql } from "kysely";
import type { Progress } from "../domain/progress.js";
import { type Author, type Journal, journalOf } from "./journal.js";
import type { Database, Ledger } from "./ledger.js";
import { holderOf } from "./lock-holder.js";
import { takeOrAnnounce, type WaitListener } from "./lock-wait.js";
import type { Bulk } from "./open-invoices/changes.js";

/** A change under way. */
export interface Change {
  readonly tx: Database;
  /** Stamp it on every invoice that the change touches, so that the graph learns of it. */
  readonly version: number;
  readonly journal: Journal;
  readonly actor: string;
  readonly progress: Progress;
  /** Nobody else can be reading the ledger, as on the embedded store. */
  readonly isAlone: boolean;
  /** Is told of a bulk of invoices just before a server writes them. */
  readonly foresee?: (bulk: Bulk) => Promise<void>;
}

export interface ChangeTerms extends Author, Pick<Change, "foresee"> {
  /** Does all of the work, and then takes it back. */
  readonly dryRun: boolean;
  readonly progress: Progress;
}

/** A transaction that runs after every earlier change and before every later one. Use cases call it through `change`. */
export function changeLedger<Result>(
  ledger: Ledger,
  terms: ChangeTerms,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  return ledger.db.transaction().execute(async (tx) => {
    const version = await lockLedger(tx, ledger.onWait);
    const apply = async (): Promise<Result> => {
      const result = await work({
        tx,
        version,
        journal: journalOf(tx, terms),
        actor: terms.actor,
        progress: terms.progress,
        isAlone: ledger.embedded,
        foresee: terms.foresee,
      });
      await sql`update ledger set version = ${version} where ${version} = (select max(version) from invoices)`.execute(
        tx,
      );
      return result;
    };
    return terms.dryRun ? rehearse(tx, apply) : apply();
  });
}

async function lockLedger(tx: Database, onWait: WaitListener | undefined): Promise<number> {
  const row = tx.selectFrom("ledger").select("version").forUpdate();
  // Those who wait for the row have locked its table too, but have no transaction id yet.
  const isHeld = sql`relation = 'ledger'::regclass and mode <> 'AccessShareLock' and backend_xid is not null`;
  const tryTake = async (): Promise<boolean> => (await row.skipLocked().execute()).length > 0;
  await takeOrAnnounce({ title: "the ledger", tryTake, holder: () => holderOf(tx, isHeld, "xact_start") }, onWait);
  const { version } = await row.executeTakeFirstOrThrow();
  return version + 1;
}

/** A rollback leaves sequences advanced. They are set back too, so that the real command gives the same ids. */
async function rehearse<Result>(tx: Database, work: () => Promise<Result>): Promise<Result> {
  // Runs and feeds take their ids outside the ledger's lock.
  const { rows } = await sql`
    select sequencename::text as name, last_value::text as last from pg_sequences
    where schemaname = 'setoff_private' and sequencename not in ('runs_id_seq', 'feeds_id_seq')`.execute(tx);
  await sql`savepoint rehearsal`.execute(tx);
  try {
    return await work();
  } finally {
    await sql`rollback to rehearsal`.execute(tx);
    await sql`
      select setval(name::regclass, coalesce(last, 1), last is not null)
      from json_to_recordset(${JSON.stringify(rows)}::text::json) as earlier (name text, last bigint)`.execute(tx);
  }
}

/** Reads from one consistent snapshot, whose version it is told, without making any change wait. */
export function readLedger<Result>(
  ledger: Ledger,
  work: (tx: Database, version: number) => Promise<Result>,
): Promise<Result> {
  return ledger.db
    .transaction()
    .setIsolationLevel("repeatable read")
    .setAccessMode("read only")
    .execute(async (tx) => {
      const { version } = await tx.selectFrom("ledger").select("version").executeTakeFirstOrThrow();
      return work(tx, version);
    });
}
