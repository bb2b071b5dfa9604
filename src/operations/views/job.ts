import { z } from "../../app/zod.js";
import { ERROR_CODES, type ErrorCode } from "../../domain/error-codes.js";
import { count, flag, type JsonOf, text, time } from "../fields.js";

export const ERROR = z.looseObject({ code: z.enum(Object.keys(ERROR_CODES) as ErrorCode[]), message: text }).meta({
  id: "Error",
  description: "Branch on the code. The message may change. Any other field is a fact of the error.",
});

export const JOB = z.object({
  id: z.uuid(),
  operation: text,
  status: z.enum(["queued", "running", "succeeded", "failed", "cancelled"]),
  actor: text,
  created_at: time,
  finished_at: time.nullable(),
  progress: z.object({ step: text, done: z.number().optional(), total: z.number().optional() }).nullable(),
  notices: z.array(text),
  stored: flag.describe("Whether it changed the ledger. It is certain once the job has ended."),
  result: z
    .unknown()
    .describe("The operation's output. Null in a list, until it has succeeded, and if a crash lost it."),
  error: ERROR.nullable(),
  error_status: count.nullable().describe("The HTTP status that goes with the error."),
  files: count.describe("How many files it made."),
});

export type JobJson = JsonOf<typeof JOB>;

export function hasEnded({ status }: JobJson): boolean {
  return status !== "queued" && status !== "running";
}

export const WAIT = z
  .number()
  .min(0)
  .max(300)
  .default(0)
  .describe("Seconds to wait for the job to end before answering.");
