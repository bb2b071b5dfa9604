import type { Command } from "commander";
import { refuseAmbiguousIn } from "../../app/proposals/run/run-request.js";
import { readStoreSettings } from "../../app/settings.js";
import { runRequestOf } from "../../operations/inputs/clearing.js";
import type { NightSettings } from "../../scheduler/scheduler.js";
import { numberWhere } from "./numbers.js";
import { addReadOptions, readOptionsOf } from "./reading.js";
import { addRunOptions, questionOf } from "./run.js";
import { setting } from "./setting.js";
export const FEED_HELP = `
The feeds are those of SETOFF_DROP_FOLDER and INVOICETRONIC_API_KEY. Logs go to
standard error, one JSON object a line.`;

const seconds = numberWhere((value) => value >= 1 && value <= 86_400, "from 1 to 86400");

/** When the nights run, what they clear and how they read the feeds. */
export function addNightOptions(command: Command): Command {
  command
    .addOption(setting("--cron <expression>", 'when a night is due (default: "0 2 * * *")'))
    .addOption(setting("--time-zone <name>", "such as Europe/Rome (default: this machine's)"))
    .addOption(setting("--retry-seconds <seconds>", "first wait after a failure (default: 60)").argParser(seconds))
    .addOption(
      setting("--status-seconds <seconds>", "how often /metrics reads the status (default: 300)").argParser(seconds),
    );
  return addReadOptions(addRunOptions(command), { isForFeeds: true });
}

export function nightSettingsOf(command: Command): NightSettings {
  const { cron, timeZone, retrySeconds, statusSeconds } = command.opts();
  const { question, uploads } = questionOf(command);
  const request = runRequestOf(question, uploads);
  refuseAmbiguousIn(request, request.currencies ?? []);
  return {
    stores: readStoreSettings(),
    request,
    readOptions: readOptionsOf(command),
    cron,
    timeZone,
    retrySeconds,
    statusSeconds,
  };
}

/** Aborts at the signals by which a terminal or a service manager stops a process. */
export function stopSignal(): AbortSignal {
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stopping.abort());
  return stopping.signal;
}
