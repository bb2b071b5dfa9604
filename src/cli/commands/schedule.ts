import type { Command } from "commander";
import { refuseAmbiguousIn } from "../../app/proposals/run/run-request.js";
import { readStoreSettings } from "../../app/settings.js";
import { withFlags } from "../flag-names.js";
import { numberWhere, wholeNumber } from "../number-arguments.js";
import { examples, printResult } from "../output.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import { addRunOptions, runRequestOf } from "../run-options.js";
import { setting } from "../setting.js";
import { printStatus, statusJson } from "../status-output.js";

const FEED_HELP = `
The feeds are those of SETOFF_DROP_FOLDER and INVOICETRONIC_API_KEY. Logs go to
standard error, one JSON object a line.`;

export function register(program: Command): void {
  const seconds = numberWhere((value) => value >= 1 && value <= 86_400, "from 1 to 86400");
  const command = program
    .command("schedule")
    .description("every night, pull the feeds and clear each currency; runs until stopped")
    .addOption(setting("--cron <expression>", 'when a night is due (default: "0 2 * * *")'))
    .addOption(setting("--time-zone <name>", "such as Europe/Rome (default: this machine's)"))
    .addOption(setting("--retry-seconds <seconds>", "first wait after a failure (default: 60)").argParser(seconds))
    .addOption(setting("--http-port <port>", "serve /healthz and /metrics").argParser(wholeNumber(0, 65535)))
    .addOption(setting("--http-host <address>", "the address to serve them on (default: 127.0.0.1)"))
    .addOption(
      setting("--status-seconds <seconds>", "how often /metrics reads the status (default: 300)").argParser(seconds),
    )
    .option("--once", "run the latest night unless it has run, then exit");
  addReadOptions(addRunOptions(command))
    .addHelpText("after", FEED_HELP)
    .addHelpText(
      "after",
      examples(
        "setoff schedule --inclusion 0.35",
        'setoff schedule --cron "30 1 * * 1-5" --time-zone Europe/Rome --goal EUR=budget:250000 --goal USD=inclusion:0.2',
      ),
    )
    .action(async ({ cron, timeZone, retrySeconds, httpPort, httpHost, statusSeconds, once = false }) => {
      const night = {
        stores: readStoreSettings(),
        request: runRequestOf(command),
        readOptions: readOptionsOf(command),
      };
      refuseAmbiguousIn(night.request, night.request.currencies ?? []);
      const stopping = new AbortController();
      for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stopping.abort());
      const { runScheduler } = await import("../../scheduler/scheduler.js");
      // Node would take an empty address for every interface.
      const monitor = { httpPort, httpHost: httpHost || undefined, statusSeconds };
      const status = await runScheduler(
        { ...night, ...monitor, cron, timeZone, retrySeconds, once },
        stopping.signal,
        withFlags,
      );
      if (once && status !== null) printStatus(command, status);
      else printResult(command, status && statusJson(status), () => "The scheduler has stopped.");
    });
}
