// A server that holds the embedded ledger keeps every command out. So it leaves its address in the ledger's folder, with
// a token that stands for the shell. Whoever can read that file could have opened the ledger.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { StoreSettings } from "./settings.js";

export interface ServerAddress {
  readonly url: string;
  readonly token: string;
}

const FILE = "server.json";

/** Returns what takes it down again. */
export function postLocalServer(home: string, address: ServerAddress): () => void {
  const path = join(home, FILE);
  rmSync(`${path}.new`, { force: true });
  writeFileSync(`${path}.new`, JSON.stringify({ ...address, pid: process.pid }), { mode: 0o600 });
  renameSync(`${path}.new`, path);
  return () => rmSync(path, { force: true });
}

/** A killed server leaves its file behind, so the file counts only while that very process holds the ledger. */
export async function localServerOf({ databaseUrl, home }: StoreSettings): Promise<ServerAddress | null> {
  const path = join(home, FILE);
  if (databaseUrl !== null || !existsSync(path)) return null;
  const { isFolderLockedBy } = await import("../ledger/store/folder-lock.js");
  const { url, token, pid } = JSON.parse(readFileSync(path, "utf8"));
  return isFolderLockedBy(home, pid) ? { url, token } : null;
}
