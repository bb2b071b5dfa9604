// What a request's record means to the one who sent it.
import type { Caller } from "../domain/access.js";
import { ERROR_CODES } from "../domain/error-codes.js";
import { type ErrorRecord, errorJson, errorRecordOf, SetoffError } from "../domain/errors.js";
import type { RequestRecord } from "../ledger/access/requests.js";
import type { Operation } from "../operations/operation.js";
import type { JobJson } from "../operations/views/job.js";
import { httpStatusOf } from "../operations/wire.js";

export const CUT_OFF = errorRecordOf(
  new SetoffError("the server stopped, or lost the ledger, before this ended", { code: "interrupted" }),
);

const LOST_TOUCH: readonly string[] = ["interrupted", "ledger_connection_lost", "ledger_unreachable"];

/** The error with which an ended request failed. Null if it happened whole, even if its result was then lost. */
export function failureOf(
  { ending, stored }: Pick<RequestRecord, "ending" | "stored">,
  { hasSteps }: Operation,
): ErrorRecord | null {
  if (ending?.result !== undefined) return null;
  const error = ending?.error ?? CUT_OFF;
  return stored && !hasSteps && LOST_TOUCH.includes(error.code) ? null : error;
}

/** A failure of the server's own may name its files, hosts and data, so a member is told only what the code means. */
export function errorFor({ companies }: Pick<Caller, "companies">, error: ErrorRecord): ErrorRecord {
  const isHidden = companies !== null && httpStatusOf(error) >= 500;
  return isHidden ? { ...error, message: ERROR_CODES[error.code][1], facts: {} } : error;
}

/** `underWay` is what only this process knows, of a job that has not ended. */
export function jobJson(
  record: RequestRecord,
  operation: Operation,
  caller: Caller,
  underWay?: Pick<JobJson, "status" | "progress" | "notices">,
): JobJson {
  const { id, actor, created_at, finished_at, stored, ending } = record;
  const failure = ending && failureOf(record, operation);
  const error = failure && errorFor(caller, failure);
  const ended = error === null ? "succeeded" : error.code === "stopped" ? "cancelled" : "failed";
  const { status = ended, progress = null, notices = ending?.notices ?? [] } = (ending ? undefined : underWay) ?? {};
  return {
    ...{ id, operation: operation.name, status, actor },
    ...{ created_at: created_at.toISOString(), finished_at: finished_at?.toISOString() ?? null },
    // Counts and notices tell of the whole ledger and of who holds it.
    ...(caller.companies === null
      ? { progress, notices }
      : { progress: progress && { step: progress.step }, notices: [] }),
    stored,
    result: ending?.result ?? null,
    error: error && errorJson(error),
    error_status: error && httpStatusOf(error),
    files: ending?.files ?? 0,
  };
}
