import type { Command } from "commander";
import type { Status } from "../app/status/read-status.js";
import { attentionJson, attentionLines } from "./attention-output.js";
import { EXIT_FAILED, printable, printResult } from "./output.js";
import { countText } from "./stored-proposal-output.js";

/** Prints the status, and sets exit code 1 when a night failed or was missed. */
export function printStatus(command: Command, status: Status): void {
  printResult(command, statusJson(status), () => statusLines(status).map(printable).join("\n"));
  if (status.problem !== null) process.exitCode = EXIT_FAILED;
}

export function statusJson(status: Status): object {
  const { state, problem, timetable, nextRunAt, lastNight, lastRun } = status;
  return {
    state,
    problem,
    cron: timetable?.cron ?? null,
    time_zone: timetable?.timeZone ?? null,
    next_run_at: nextRunAt,
    last_night: lastNight && {
      due_at: lastNight.dueAt,
      status: lastNight.status,
      attempts: lastNight.attempts,
      retry_at: lastNight.retryAt,
      run_id: lastNight.runId,
      error: lastNight.error,
    },
    last_run: lastRun && {
      id: lastRun.id,
      status: lastRun.status,
      started_at: lastRun.startedAt,
      finished_at: lastRun.finishedAt,
      error: lastRun.error,
      proposal_ids: lastRun.proposalIds,
    },
    attention: status.attention.map(attentionJson),
    as_of: status.asOf,
    ledger_busy: status.isPosted,
  };
}

function statusLines(status: Status): string[] {
  const { state, timetable, nextRunAt, lastNight, lastRun, asOf } = status;
  // Swedish is the locale that writes 2026-01-31 02:00:00.
  const time = (instant: Date): string => instant.toLocaleString("sv", { timeZone: timetable?.timeZone });
  const proposals = lastRun?.proposalIds.length ? `, proposal ${lastRun.proposalIds.join(", ")}` : "";
  const retryAt = state === "failed" && lastNight?.status === "failed" ? lastNight.retryAt : null;
  const age = countText(Math.max(0, Math.round((Date.now() - asOf.getTime()) / 1000)), "second");
  return [
    headline(status),
    ...(status.isPosted ? [`A run holds the embedded ledger, so this is as of ${time(asOf)}, ${age} ago.`] : []),
    "",
    `Last run:   ${lastRun ? `${time(lastRun.startedAt)}, run ${lastRun.id}, ${lastRun.status}${proposals}` : "none"}`,
    ...(retryAt ? [`Next retry: ${time(retryAt)}, if setoff schedule is running`] : []),
    timetable && nextRunAt
      ? `Next run:   ${time(nextRunAt)} (${timetable.cron}, ${timetable.timeZone})`
      : "Next run:   not scheduled. Start setoff schedule, or give --cron if system cron starts the runs.",
    ...status.attention.flatMap((attention) => ["", ...attentionLines(attention)]),
  ];
}

function headline({ state, problem, lastRun, attention }: Status): string {
  if (problem !== null) return `Attention: ${problem}`;
  const count = attention.reduce((sum, kind) => sum + kind.count, 0);
  const waiting = count > 0 && `${countText(count, "item needs", "items need")} a person.`;
  const runs = state === "running" ? "A run is under way." : lastRun === null && "Nothing has run yet.";
  return [runs, waiting].filter(Boolean).join(" ") || "All is well.";
}
