import { closeSync, fsync, openSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

/** Windows refuses to sync a folder. */
export const CAN_SYNC_FOLDERS = process.platform !== "win32";

/** Syncs that are under way together share one wait for the disk. */
const SYNCS_AT_ONCE = 16;
/** Of a folder that is not ours to open, or on a file system that syncs only files. */
const FOLDER_NOT_SYNCABLE = ["EACCES", "EPERM", "EBADF", "EINVAL", "EROFS"];

/** Returns once the folder and all that is in it are on the disk. */
export async function syncContents(folder: string): Promise<void> {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const paths = [folder, ...names.map((name) => join(folder, name))].values();
  const takeTurns = async (): Promise<void> => {
    for (const path of paths) await (statSync(path).isDirectory() ? syncNamesIn(path) : syncPath(path, "r+"));
  };
  await Promise.all(Array.from({ length: SYNCS_AT_ONCE }, takeTurns));
}

/** Returns once the names that lead to the path are on the disk. Any of the folders above it may be new. */
export async function syncWayTo(path: string): Promise<void> {
  const parent = dirname(path);
  if (parent === path) return;
  await syncNamesIn(parent);
  await syncWayTo(parent);
}

async function syncNamesIn(folder: string): Promise<void> {
  if (!CAN_SYNC_FOLDERS) return;
  await syncPath(folder, "r").catch((error: NodeJS.ErrnoException) => {
    if (!FOLDER_NOT_SYNCABLE.includes(error.code ?? "")) throw error;
  });
}

async function syncPath(path: string, flags: "r" | "r+"): Promise<void> {
  const descriptor = openSync(path, flags);
  try {
    await promisify(fsync)(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
