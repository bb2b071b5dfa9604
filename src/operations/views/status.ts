import type { Status } from "../../app/status/read-status.js";
import { z } from "../../app/zod.js";
import { ATTENTION_KINDS } from "../../domain/attention.js";
import { amount, count, flag, id, type JsonOf, maybeText, text, time, withTextTimes } from "../fields.js";

export const STATUS = z.object({
  state: z.enum(["ok", "running", "failed", "missed"]),
  problem: maybeText,
  cron: maybeText,
  time_zone: maybeText,
  next_run_at: time.nullable(),
  last_night: z
    .object({
      due_at: time,
      status: text,
      attempts: count,
      retry_at: time.nullable(),
      run_id: id.nullable(),
      error: maybeText,
    })
    .nullable(),
  last_run: z
    .object({
      id,
      status: text,
      started_at: time,
      finished_at: time.nullable(),
      error: maybeText,
      proposal_ids: z.array(id),
    })
    .nullable(),
  attention: z.array(
    z.object({
      kind: z.enum(ATTENTION_KINDS),
      count,
      items: z.array(z.object({ id, detail: text, currency: maybeText, amount: amount.nullable() })),
    }),
  ),
  as_of: time,
  ledger_busy: flag.describe("A run holds the embedded ledger, and this is what it read as it began."),
});

export type StatusJson = JsonOf<typeof STATUS>;

export function statusJson(status: Status): StatusJson {
  const { state, problem, timetable, nextRunAt, lastNight: night, lastRun: run } = status;
  return withTextTimes({
    state,
    problem,
    cron: timetable?.cron ?? null,
    time_zone: timetable?.timeZone ?? null,
    next_run_at: nextRunAt,
    last_night:
      night &&
      withTextTimes({
        ...{ due_at: night.dueAt, status: night.status, attempts: night.attempts },
        ...{ retry_at: night.retryAt, run_id: night.runId, error: night.error },
      }),
    last_run:
      run &&
      withTextTimes({
        ...{ id: run.id, status: run.status, started_at: run.startedAt, finished_at: run.finishedAt },
        ...{ error: run.error, proposal_ids: run.proposalIds },
      }),
    attention: status.attention,
    as_of: status.asOf,
    ledger_busy: status.isPosted,
  });
}
