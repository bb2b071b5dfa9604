import type { Attention } from "../../domain/attention.js";
import { SetoffError } from "../../domain/errors.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { readHistory, type ScheduleHistory } from "../../ledger/schedule/read-history.js";
import { readNote, writeNote } from "../../ledger/store/folder-note.js";
import type { Context, LedgerOpener } from "../context.js";
import type { StoreSettings } from "../settings.js";
import { VERSION } from "../version.js";
import { readAttention } from "./attention.js";
import { Calendar, machineTimeZone, type Timetable } from "./calendar.js";
import { type Job, readNightlyJob } from "./nightly-job.js";
import { type ScheduleStatus, statusOf } from "./status.js";

/** What the ledger held at one moment. */
export interface Reading {
  readonly history: ScheduleHistory;
  readonly attention: readonly Attention[];
  readonly asOf: Date;
  /** A run holds the embedded ledger, and this is what it read as it began. */
  readonly isPosted: boolean;
}

export type Status = ScheduleStatus & Omit<Reading, "history">;

/** Judges by the scheduler's own timetable unless given one, as it must be for runs that system cron starts. */
export async function readStatus(
  settings: StoreSettings,
  withLedger: LedgerOpener,
  expected: Partial<Timetable>,
): Promise<Status> {
  const job = readNightlyJob();
  const reading = (await postedReading(settings)) ?? (await openAndRead(settings, withLedger));
  const stored = reading.history.timetable;
  const cron = expected.cron ?? stored?.cron;
  const timeZone = expected.timeZone ?? stored?.timeZone ?? machineTimeZone();
  return judgeReading(reading, cron === undefined ? null : new Calendar({ cron, timeZone }), job);
}

export function judgeReading({ history, ...reading }: Reading, calendar: Calendar | null, job: Job): Status {
  return { ...statusOf(history, calendar, job, reading.asOf), ...reading };
}

export function takeReading({ ledger, now }: Context): Promise<Reading> {
  const asOf = now();
  return readLedger(ledger, async (tx) => ({
    history: await readHistory(tx, asOf),
    attention: await readAttention(tx),
    asOf,
    isPosted: false,
  }));
}

/** Call it before long work, outside any transaction: nobody else can open the embedded ledger meanwhile. */
export async function postReading(context: Context): Promise<void> {
  const { home } = context.ledger;
  if (home === null) return;
  try {
    writeNote(home, { release: VERSION, reading: { ...(await takeReading(context)), isPosted: true } });
  } catch {
    // A run matters more than its status, which then waits for the ledger like any other command.
  }
}

async function openAndRead(settings: StoreSettings, withLedger: LedgerOpener): Promise<Reading> {
  try {
    return await withLedger(takeReading);
  } catch (error) {
    // The holder may have posted during the wait.
    const posted = error instanceof SetoffError && error.code === "ledger_in_use" && (await postedReading(settings));
    if (!posted) throw error;
    return posted;
  }
}

async function postedReading({ databaseUrl, home }: StoreSettings): Promise<Reading | null> {
  const note = databaseUrl === null ? (readNote(home) as { release: string; reading: Reading } | null) : null;
  if (note?.release !== VERSION) return null;
  const { isFolderLocked } = await import("../../ledger/store/folder-lock.js");
  return isFolderLocked(home) ? note.reading : null;
}
