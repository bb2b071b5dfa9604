import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { PGlite, type PGliteOptions } from "@electric-sql/pglite";
import { SetoffError } from "../../domain/errors.js";
import { DURABLE_START_PARAMETERS, DurableFileSystem } from "./durable-file-system.js";
import { unpackFolder } from "./folder-archive.js";
import { syncContents, syncWayTo } from "./sync-folder.js";

/** An empty database with no schema, which the build makes. Unpacking it takes a twentieth of initdb's time. */
export const BLANK_DATABASE = new URL("../../../dist/blank-database.br", import.meta.url);

/** The major version of the Postgres in PGlite, which opens no folder of another. */
const POSTGRES_VERSION = "19";

// By default V8 optimises a WebAssembly function after a millisecond or so of work, which for a short command costs
// more than Postgres itself. With this budget it optimises only what bulk work keeps busy, and checks a function
// when it is first called.
const COMPILER_FLAGS = ["--wasm-tiering-budget=200000000", "--wasm-lazy-validation"];

export interface Durability {
  /** The database is about to be deleted, so it never waits for the disk. A power cut may corrupt it. */
  readonly throwaway?: boolean;
}

export function startDatabase(
  folder: string,
  { throwaway, ...options }: PGliteOptions & Durability = {},
): Promise<PGlite> {
  for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
  if (throwaway) return PGlite.create(folder, options);
  return PGlite.create(folder, {
    ...options,
    fs: new DurableFileSystem(folder),
    startParams: DURABLE_START_PARAMETERS,
  });
}

export function requireSameVersion(folder: string): void {
  const file = join(folder, "PG_VERSION");
  const found = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
  if (!found || found === POSTGRES_VERSION) return;
  throw new SetoffError(
    `the ledger in ${folder} was written by Postgres ${found}, and this setoff embeds Postgres ${POSTGRES_VERSION}, ` +
      "which cannot open it. Nothing was changed",
    { code: "ledger_other_postgres", facts: { path: folder, found_version: found, version: POSTGRES_VERSION } },
  );
}

/** Built aside and renamed, so that a killed process or a power cut leaves no half-made ledger. */
export async function createDatabase(
  folder: string,
  { throwaway, blank = BLANK_DATABASE }: Durability & { readonly blank?: URL } = {},
): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  if (existsSync(blank)) unpackFolder(readFileSync(blank), draft);
  else await (await startDatabase(draft, { throwaway: true })).close();
  if (!throwaway) await syncContents(draft);
  renameSync(draft, folder);
  if (!throwaway) await syncWayTo(folder);
}
