// Starting PGlite takes half a second, and a test opens its ledger many times. So in the folders that are lent here,
// closing the database only ends its session. The database is real, and its files are complete after every close.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { inject, onTestFinished } from "vitest";
import { openEmbeddedSession } from "../../dist/ledger/store/embedded-session.js";

/** By folder. `control` is Postgres's control file as the last session left it, and null during a session. */
const homes = new Map<string, { database?: PGlite; control?: Buffer | null }>();
const spareHomes: string[] = [];

const startAfresh = PGlite.create.bind(PGlite);
PGlite.create = (folder, options) =>
  typeof folder === "string" && homes.has(dirname(folder)) ? resume(folder, options) : startAfresh(folder, options);

/** A SETOFF_HOME for the running test alone. Its ledger is yet to be migrated. */
export async function warmHome() {
  const home = spareHomes.pop() ?? mkdtempSync(join(inject("scratchRoot"), "home-"));
  if (homes.has(home)) await erase(home);
  else homes.set(home, {});
  onTestFinished(() => {
    if (homes.get(home).control !== null) spareHomes.push(home);
  });
  return home;
}

/** Does the same for a SETOFF_HOME that the running test has made, until that test ends. */
export function keepWarm(home: string) {
  homes.set(home, {});
  onTestFinished(async () => {
    await homes.get(home).database?.fs.closeFs();
    homes.delete(home);
  });
}

async function erase(home) {
  for (const name of readdirSync(home)) if (name !== "ledger") rmSync(join(home, name), { recursive: true });
  const session = await openEmbeddedSession(home);
  await session.script(
    "drop schema if exists setoff, setoff_private, setoff_access, public cascade; create schema public",
  );
  await session.close();
}

async function resume(folder, options) {
  const state = homes.get(dirname(folder));
  const readControl = () => readFileSync(join(folder, "global", "pg_control"));
  if (!state.control?.equals(readControl())) {
    // Another process has used the folder. A shutdown would write stale pages over its work, so only close the files.
    await state.database?.fs.closeFs();
    // As a throwaway, which does not wait for the disk at each of those checkpoints.
    const database = await startAfresh(folder, { ...options, fs: undefined, startParams: undefined });
    database.close = async () => {
      for (const statement of ["rollback", "discard all", "checkpoint"]) await database.exec(statement);
      state.control = readControl();
    };
    state.database = database;
  }
  state.control = null;
  return state.database;
}
