import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SetoffError } from "../../domain/errors.js";
import { z } from "../zod.js";

const FILE = new URL("../../../jobs/nightly.json", import.meta.url);
/** Timers overflow at 24 days. */
const seconds = z.number().positive().max(2_000_000);

const DEFINITION = z.strictObject({
  description: z.string(),
  cron: z.string(),
  /** The wait after a first failure, which doubles with each further one. */
  retry_seconds: seconds,
  longest_retry_seconds: seconds,
  /** On this attempt a failing feed no longer holds the run back. */
  feed_attempts: z.int().positive(),
  timeout_seconds: seconds,
  /** How late a night may begin before it counts as missed. */
  grace_seconds: seconds,
});

export type Job = Readonly<z.infer<typeof DEFINITION>>;

export function readNightlyJob(): Job {
  const parsed = DEFINITION.safeParse(JSON.parse(readFileSync(FILE, "utf8")));
  if (!parsed.success)
    throw new SetoffError(`${fileURLToPath(FILE)}: ${z.prettifyError(parsed.error)}`, { code: "invalid_job" });
  return parsed.data;
}

/** When to try again after this many failures in a row. */
export function retryTime(job: Job, failures: number, from: Date): Date {
  const longest = Math.max(job.retry_seconds, job.longest_retry_seconds);
  return new Date(from.getTime() + 1000 * Math.min(longest, job.retry_seconds * 2 ** (failures - 1)));
}
