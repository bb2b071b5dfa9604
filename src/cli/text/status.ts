import type { Command } from "commander";
import type { StatusJson } from "../../operations/views/status.js";
import { EXIT_FAILED, printable, printResult } from "../output.js";
import { attentionLines, commandFor } from "./attention.js";
import { countText } from "./figures.js";

/** Prints the status, and sets exit code 1 when a night failed or was missed. */
export function printStatus(command: Command, status: StatusJson): void {
  printResult(command, withCommands(status), () => statusLines(status).map(printable).join("\n"));
  if (status.problem !== null) process.exitCode = EXIT_FAILED;
}

/** Adds to each kind of item the command that deals with it. */
export function withCommands(status: StatusJson): object {
  const attention = status.attention.map(({ items, ...kind }) => ({
    ...kind,
    command: commandFor({ ...kind, items }),
    items,
  }));
  return { ...status, attention };
}

function statusLines(status: StatusJson): string[] {
  const { state, cron, time_zone, next_run_at, last_night: night, last_run: run, as_of } = status;
  // Swedish is the locale that writes 2026-01-31 02:00:00.
  const time = (instant: string): string =>
    new Date(instant).toLocaleString("sv", { timeZone: time_zone ?? undefined });
  const proposals = run?.proposal_ids.length ? `, proposal ${run.proposal_ids.join(", ")}` : "";
  const retryAt = state === "failed" && night?.status === "failed" ? night.retry_at : null;
  const age = countText(Math.max(0, Math.round((Date.now() - Date.parse(as_of)) / 1000)), "second");
  return [
    headline(status),
    ...(status.ledger_busy ? [`A run holds the embedded ledger, so this is as of ${time(as_of)}, ${age} ago.`] : []),
    "",
    `Last run:   ${run ? `${time(run.started_at)}, run ${run.id}, ${run.status}${proposals}` : "none"}`,
    ...(retryAt ? [`Next retry: ${time(retryAt)}, if setoff schedule is running`] : []),
    next_run_at
      ? `Next run:   ${time(next_run_at)} (${cron}, ${time_zone})`
      : "Next run:   not scheduled. Start setoff schedule, or give --cron if system cron starts the runs.",
    ...status.attention.flatMap((attention) => ["", ...attentionLines(attention)]),
  ];
}

function headline({ state, problem, last_run: lastRun, attention }: StatusJson): string {
  if (problem !== null) return `Attention: ${problem}`;
  const count = attention.reduce((sum, kind) => sum + kind.count, 0);
  const waiting = count > 0 && `${countText(count, "item needs", "items need")} a person.`;
  const runs = state === "running" ? "A run is under way." : lastRun === null && "Nothing has run yet.";
  return [runs, waiting].filter(Boolean).join(" ") || "All is well.";
}
