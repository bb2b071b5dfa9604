import { readdirSync, readFileSync } from "node:fs";
import { SetoffError } from "../domain/errors.js";
import { withAdvisoryLock } from "./advisory-lock.js";
import { sql } from "./kysely.js";
import type { WaitListener } from "./lock-wait.js";
import { type Database, runScript } from "./store/database.js";

const FOLDER = new URL("../../migrations/", import.meta.url);

export function knownMigrations(): string[] {
  return readdirSync(FOLDER)
    .flatMap((file) => /^(\d{3}_\w+)\.sql$/.exec(file)?.[1] ?? [])
    .sort();
}

/** Brings the schema up to date in one transaction, and returns the migrations that took. */
export async function migrate(db: Database, onWait?: WaitListener): Promise<string[]> {
  if ((await pendingMigrations(db)).length === 0) return [];
  return withAdvisoryLock({ db, onWait }, "migrate", () =>
    db.transaction().execute((tx) => applyMigrations(tx, knownMigrations())),
  );
}

/** Applies those of the wanted migrations that the schema lacks, and returns them. */
export async function applyMigrations(tx: Database, wanted: readonly string[]): Promise<string[]> {
  await runScript(
    tx,
    `create schema if not exists setoff_private;
     create table if not exists setoff_private.migrations (
       name text primary key,
       applied_at timestamptz not null default now()
     )`,
  );
  const pending = (await pendingMigrations(tx)).filter((name) => wanted.includes(name));
  for (const name of pending) {
    await runScript(tx, readFileSync(new URL(`${name}.sql`, FOLDER), "utf8"));
    await sql`insert into setoff_private.migrations (name) values (${name})`.execute(tx);
  }
  return pending;
}

async function pendingMigrations(db: Database): Promise<string[]> {
  const known = knownMigrations();
  const found = await sql`select 1 where to_regclass('setoff_private.migrations') is not null`.execute(db);
  if (found.rows.length === 0) return known;
  const { rows } = await sql<{ name: string }>`select name from setoff_private.migrations order by name`.execute(db);
  const unknown = rows.find(({ name }) => !known.includes(name));
  if (unknown) {
    throw new SetoffError(`the ledger's schema is newer than this program (it has ${unknown.name}): upgrade setoff`, {
      code: "ledger_too_new",
      facts: { migration: unknown.name },
    });
  }
  return known.filter((name) => !rows.some((row) => row.name === name));
}
