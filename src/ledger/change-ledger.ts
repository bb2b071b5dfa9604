import type { Database, Ledger } from "./ledger.js";

/** A change under way. */
export interface Change {
  readonly tx: Database;
  readonly version: number;
}

/**
 * The one way to change invoices: a transaction that runs after every earlier change and before every later one.
 * The work stamps each invoice it touches with `version`, which becomes the ledger's version if it touched any.
 */
export function changeLedger<Result>(
  ledger: Ledger,
  work: (tx: Database, version: number) => Promise<Result>,
): Promise<Result> {
  return ledger.db.transaction().execute(async (tx) => {
    const version = await lockLedger(tx);
    const result = await work(tx, version);
    const newest = await tx
      .selectFrom("invoices")
      .select(({ fn }) => fn.max("version").as("version"))
      .executeTakeFirstOrThrow();
    if (newest.version === version) await tx.updateTable("ledger").set({ version }).execute();
    return result;
  });
}

async function lockLedger(tx: Database): Promise<number> {
  const { version } = await tx.selectFrom("ledger").select("version").forUpdate().executeTakeFirstOrThrow();
  return version + 1;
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
