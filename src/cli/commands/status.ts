import type { Command } from "commander";
import { inContext } from "../in-context.js";
import { examples } from "../output.js";
import { setting } from "../setting.js";
import { printStatus } from "../status-output.js";

export function register(program: Command): void {
  program
    .command("status")
    .description("show the last and next run; exits 1 when a night was missed or failed")
    .addOption(setting("--cron <expression>", "when runs are expected (default: as setoff schedule was last told)"))
    .addOption(setting("--time-zone <name>", "the zone of that timetable, such as Europe/Rome"))
    .addHelpText("after", examples("setoff status", 'setoff status --cron "0 2 * * *" --json'))
    .action(async ({ cron, timeZone }, command: Command) => {
      const { readStatus } = await import("../../app/operations/schedule/status.js");
      printStatus(command, await inContext(command, (context) => readStatus(context, { cron, timeZone })));
    });
}
