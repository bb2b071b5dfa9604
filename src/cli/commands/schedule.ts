import type { Command } from "commander";
import { UsageError } from "../../domain/errors.js";
import { statusJson } from "../../operations/views/status.js";
import { withFlags } from "../flag-names.js";
import { addNightOptions, FEED_HELP, nightSettingsOf, stopSignal } from "../options/nights.js";
import { wholeNumber } from "../options/numbers.js";
import { setting } from "../options/setting.js";
import { examples, printResult } from "../output.js";
import { printStatus, withCommands } from "../text/status.js";

export function register(program: Command): void {
  const command = program
    .command("schedule")
    .description("every night, pull the feeds and clear each currency; runs until stopped")
    .addOption(setting("--http-port <port>", "serve /healthz and /metrics").argParser(wholeNumber(0, 65535)))
    .addOption(setting("--http-host <address>", "the address to serve them on (default: 127.0.0.1)"))
    .option("--once", "run the latest night unless it has run, then exit");
  addNightOptions(command)
    .addHelpText("after", FEED_HELP)
    .addHelpText(
      "after",
      examples(
        "setoff schedule --hurdle 2.5",
        'setoff schedule --cron "30 1 * * 1-5" --time-zone Europe/Rome --goal EUR=hurdle:2.5 --goal USD=budget:50000',
      ),
    )
    .action(async ({ httpPort, httpHost, once = false }) => {
      if (process.env.SETOFF_URL)
        throw new UsageError("SETOFF_URL is set, and a server runs its own nights: give setoff serve the goal");
      // Node would take an empty address for every interface.
      const settings = { ...nightSettingsOf(command), httpPort, httpHost: httpHost || undefined, once };
      const signal = stopSignal();
      const { runScheduler } = await import("../../scheduler/scheduler.js");
      const status = await runScheduler(settings, signal, withFlags);
      if (once && status !== null) printStatus(command, statusJson(status));
      else printResult(command, status && withCommands(statusJson(status)), () => "The scheduler has stopped.");
    });
}
