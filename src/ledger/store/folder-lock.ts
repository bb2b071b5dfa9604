import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tryLock } from "fs-native-extensions";
import { messageOf, SetoffError } from "../../domain/errors.js";
import { holderText, type LedgerUser, takeOrAnnounce, takeWithin, UNKNOWN_HOLDER } from "../lock-wait.js";
import { removeNote } from "./folder-note.js";

/** After the wait has been announced. */
const WAIT_MILLISECONDS_MAX = 9_000;
/** A file of its own, because Windows lets nobody read a locked one. */
const HOLDER_FILE = "ledger.holder";

/** Takes the folder's exclusive lock and returns what releases it. The system releases it if the process dies. */
export async function lockFolder(folder: string, user: LedgerUser): Promise<() => void> {
  const descriptor = openLockFile(folder);
  const holderFile = join(folder, HOLDER_FILE);
  const holder = (): string => readFileSync(holderFile, { encoding: "utf8", flag: "a+" }) || UNKNOWN_HOLDER;
  const lock = { title: `the ledger in ${folder}`, tryTake: () => tryLock(descriptor), holder };
  try {
    const isTaken = (await takeOrAnnounce(lock, user.onWait)) || (await takeWithin(lock, WAIT_MILLISECONDS_MAX));
    if (!isTaken) throw inUse(folder, holder());
    removeNote(folder);
    writeFileSync(holderFile, holderText(process.pid, user, new Date()));
    return () => {
      try {
        removeNote(folder);
      } finally {
        closeSync(descriptor);
      }
    };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

export function isFolderLocked(folder: string): boolean {
  const descriptor = openLockFile(folder);
  try {
    return !tryLock(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function isFolderLockedBy(folder: string, processId: number): boolean {
  return isFolderLocked(folder) && readFileSync(join(folder, HOLDER_FILE), "utf8").startsWith(`process ${processId} `);
}

function openLockFile(folder: string): number {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return openSync(join(folder, "ledger.lock"), "a+");
  } catch (error) {
    throw new SetoffError(`cannot keep the ledger in ${folder}: ${messageOf(error)} (check SETOFF_HOME)`, {
      code: "ledger_unreachable",
    });
  }
}

function inUse(folder: string, holder: string): SetoffError {
  return new SetoffError(`the ledger in ${folder} is in use by ${holder}`, {
    code: "ledger_in_use",
    facts: { holder },
  });
}
