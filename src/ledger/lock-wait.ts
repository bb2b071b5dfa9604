import { setTimeout as sleep } from "node:timers/promises";

/** Called once for each wait, with a sentence that says what is waited for and who holds it. */
export type WaitListener = (notice: string) => void;

/** Who opens the ledger. Those who wait for its locks are told. */
export interface LedgerUser {
  readonly actor?: string;
  /** Such as `proposals confirm`. */
  readonly command?: string;
  readonly onWait?: WaitListener;
}

export interface Lock {
  /** Finishes the sentence "Waiting for ...". */
  readonly title: string;
  tryTake(): boolean | Promise<boolean>;
  holder(): string | Promise<string>;
}

export const UNKNOWN_HOLDER = "another process";
const SILENT_MILLISECONDS_MAX = 1_000;
const RETRY_MILLISECONDS = 50;

/** Takes the lock if it comes free within a second. Otherwise it says who holds it, and the caller must wait on. */
export async function takeOrAnnounce(lock: Lock, onWait: WaitListener | undefined): Promise<boolean> {
  if (await takeWithin(lock, SILENT_MILLISECONDS_MAX)) return true;
  onWait?.(`Waiting for ${lock.title}, held by ${await lock.holder()}`);
  return false;
}

export async function takeWithin(lock: Lock, milliseconds: number): Promise<boolean> {
  const deadline = performance.now() + milliseconds;
  while (!(await lock.tryTake())) {
    if (performance.now() > deadline) return false;
    await sleep(RETRY_MILLISECONDS);
  }
  return true;
}

export function holderText(processId: number | string, { actor, command }: LedgerUser, since: Date | null): string {
  const program = command ? `setoff ${command}` : "setoff";
  return `process ${processId} (${program}${actor ? `, run by ${actor}` : ""})${sinceText(since)}`;
}

export function sinceText(since: Date | null): string {
  return since ? ` since ${since.toISOString()}` : "";
}
