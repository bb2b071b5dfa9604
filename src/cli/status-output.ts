import type { Command } from "commander";
import type { ScheduleStatus } from "../app/operations/schedule/status.js";
import { EXIT_FAILED, printable, printResult } from "./output.js";

const HEADLINES = { ok: "All is well.", running: "A run is under way." };

/** Prints the status, and sets exit code 1 when a night failed or was missed. */
export function printStatus(command: Command, status: ScheduleStatus): void {
  printResult(command, statusJson(status), () => statusLines(status).map(printable).join("\n"));
  if (status.problem !== null) process.exitCode = EXIT_FAILED;
}

export function statusJson({ state, problem, timetable, nextRunAt, lastNight, lastRun }: ScheduleStatus): object {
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
  };
}

function statusLines({ state, problem, timetable, nextRunAt, lastNight, lastRun }: ScheduleStatus): string[] {
  // Swedish is the locale that writes 2026-01-31 02:00:00.
  const time = (instant: Date): string => instant.toLocaleString("sv", { timeZone: timetable?.timeZone });
  const proposals = lastRun?.proposalIds.length ? `, proposal ${lastRun.proposalIds.join(", ")}` : "";
  const retryAt = state === "failed" && lastNight?.status === "failed" ? lastNight.retryAt : null;
  const isIdle = state === "ok" && lastRun === null;
  return [
    state === "ok" || state === "running"
      ? isIdle
        ? "Nothing has run yet."
        : HEADLINES[state]
      : `Attention: ${problem}`,
    "",
    `Last run:   ${lastRun ? `${time(lastRun.startedAt)}, run ${lastRun.id}, ${lastRun.status}${proposals}` : "none"}`,
    ...(retryAt ? [`Next retry: ${time(retryAt)}, if setoff schedule is running`] : []),
    timetable && nextRunAt
      ? `Next run:   ${time(nextRunAt)} (${timetable.cron}, ${timetable.timeZone})`
      : "Next run:   not scheduled. Start setoff schedule, or give --cron if system cron starts the runs.",
  ];
}
