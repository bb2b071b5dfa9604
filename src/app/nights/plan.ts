import type { ReadOptions } from "../../domain/read-options.js";
import type { RunRequest } from "../proposals/run/run-request.js";
import type { StoreSettings } from "../settings.js";
import type { Timetable } from "../status/calendar.js";
import type { Job } from "../status/nightly-job.js";
import type { Status } from "../status/read-status.js";

/** All that a night needs. It holds the stores' secrets, so it is never logged. */
export interface NightPlan {
  readonly stores: StoreSettings;
  readonly timetable: Timetable;
  readonly job: Job;
  readonly request: RunRequest;
  readonly readOptions: ReadOptions;
}

/**
 * Why the ledger is visited. `start` also records the timetable and checks the settings. `once` runs the latest night
 * if it has no run yet, whatever the back-off, and does not wait for a failing feed. `look` only reads the status.
 */
export type Occasion = "start" | "due" | "once" | "look";

export interface Visit {
  /** `busy` when another process is at a night, `idle` when none is to be run now. */
  readonly outcome: "succeeded" | "failed" | "stopped" | "busy" | "idle";
  readonly status: Status;
  /** When to visit again. */
  readonly wakeAt: Date;
}

export interface LogEntry {
  readonly level: "info" | "warn" | "error";
  readonly message: string;
  readonly fields?: object;
}
