// What the holder of the embedded ledger leaves for those whom it keeps out. It lasts no longer than its lock.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

const FILE = "ledger.note";

export function writeNote(folder: string, note: unknown): void {
  const path = join(folder, FILE);
  writeFileSync(`${path}.new`, serialize(note));
  renameSync(`${path}.new`, path);
}

/** Null when there is none that can be read. A killed holder leaves its note behind, so look at the lock too. */
export function readNote(folder: string): unknown {
  try {
    return deserialize(readFileSync(join(folder, FILE)));
  } catch {
    return null;
  }
}

export function removeNote(folder: string): void {
  rmSync(join(folder, FILE), { force: true });
}
