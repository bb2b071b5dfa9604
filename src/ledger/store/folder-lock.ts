import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { tryLock } from "fs-native-extensions";
import { messageOf, SetoffError } from "../../domain/errors.js";

const WAIT_MILLISECONDS = 10_000;
const RETRY_MILLISECONDS = 50;

/** Takes the folder's exclusive lock and returns what releases it. The system releases it if the process dies. */
export async function lockFolder(folder: string): Promise<() => void> {
  const descriptor = openLockFile(folder);
  // A file of its own, because Windows lets nobody read a locked one.
  const holderFile = join(folder, "ledger.holder");
  try {
    const deadline = Date.now() + WAIT_MILLISECONDS;
    while (!tryLock(descriptor)) {
      if (Date.now() > deadline) throw inUse(folder, holderFile);
      await setTimeout(RETRY_MILLISECONDS);
    }
    const command = process.argv.slice(2).find((word) => /^[a-z]+$/.test(word));
    const holder = `process ${process.pid}${command ? ` (setoff ${command})` : ""}`;
    writeFileSync(holderFile, `${holder} since ${new Date().toISOString()}`);
    return () => closeSync(descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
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

function inUse(folder: string, holderFile: string): SetoffError {
  const holder = readFileSync(holderFile, { encoding: "utf8", flag: "a+" }) || "another process";
  return new SetoffError(`the ledger in ${folder} is in use by ${holder}`, {
    code: "ledger_in_use",
    facts: { holder },
  });
}
