import { stopIfAborted } from "../domain/errors.js";
import type { Progress } from "../domain/progress.js";
import { type Consent, needsSecondOperator, useApproval } from "./access/four-eyes.js";
import { markStored } from "./access/requests.js";
import { type Author, type Journal, type JournalEntry, journalOf } from "./journal.js";
import { sql } from "./kysely.js";
import type { Database, Ledger } from "./ledger.js";
import { holderOf } from "./lock-holder.js";
import { takeOrAnnounce, type WaitListener } from "./lock-wait.js";
import type { Bulk } from "./open-invoices/changes.js";
import { readTerms } from "./scheme-terms.js";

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

/** What ties a change to the request that it serves. */
export interface Oversight {
  /** Aborting it before the commit takes the change back. */
  readonly signal?: AbortSignal;
  /** The server's record of the request, which learns in the same transaction that the change was stored. */
  readonly requestId?: string;
  readonly consent?: Consent;
  /** Hears that a dry run would have waited for a second operator. */
  readonly onApprovalForeseen?: () => void;
}

export interface ChangeTerms extends Author, Oversight, Pick<Change, "foresee"> {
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
      const result = await overseen(tx, terms, (journal, foresee) =>
        work({ tx, version, journal, actor: terms.actor, progress: terms.progress, isAlone: ledger.embedded, foresee }),
      );
      await sql`update ledger set version = ${version} where ${version} = (select max(version) from invoices)`.execute(
        tx,
      );
      return result;
    };
    return terms.dryRun ? rehearse(tx, apply) : apply();
  });
}

/** Lets the work stand only if it was not stopped and, under four eyes, has the approval that it needs. */
async function overseen<Result>(
  tx: Database,
  terms: ChangeTerms,
  work: (journal: Journal, foresee: Change["foresee"]) => Promise<Result>,
): Promise<Result> {
  const { signal, requestId, consent, dryRun, foresee } = terms;
  stopIfAborted(signal);
  const journal = journalOf(tx, terms);
  const isWatched = consent !== undefined || (await readTerms(tx))["four-eyes"] === "on";
  const written: (readonly JournalEntry[])[] = [];
  const watched: Journal = (entries) => {
    if (isWatched) written.push(entries);
    return journal(entries);
  };
  // A confirmation that is about to be taken back must not reach the graph.
  const mayWait = isWatched && consent === undefined;
  const result = await work(watched, async (bulk) => (mayWait && !bulk.arrivals ? undefined : foresee?.(bulk)));
  const entries = written.flat();
  if (consent || (await needsSecondOperator(tx, entries, terms))) {
    if (dryRun && !consent) terms.onApprovalForeseen?.();
    else await useApproval({ tx, journal }, entries, terms, consent);
  }
  stopIfAborted(signal);
  if (requestId !== undefined) await markStored(tx, requestId);
  return result;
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
