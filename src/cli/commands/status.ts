import { Argument, type Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { type AttentionKind, DISMISSIBLE_KINDS } from "../../domain/attention.js";
import { UsageError } from "../../domain/errors.js";
import { dryRunOption, inContext } from "../in-context.js";
import { examples, printResult } from "../output.js";
import { printNotice } from "../progress.js";
import { noteOption, parseId } from "../proposal-arguments.js";
import { setting } from "../setting.js";
import { printStatus } from "../status-output.js";
import { countText } from "../stored-proposal-output.js";

export function register(program: Command): void {
  const status = program
    .command("status")
    .description("show the last and next run, and what needs a person; exits 1 when a night was missed or failed")
    .addOption(setting("--cron <expression>", "when runs are expected (default: as setoff schedule was last told)"))
    .addOption(setting("--time-zone <name>", "the zone of that timetable, such as Europe/Rome"))
    .addHelpText("after", examples("setoff status", 'setoff status --cron "0 2 * * *" --json'))
    .action(async ({ cron, timeZone }, command: Command) => {
      const { readStatus } = await import("../../app/status/read-status.js");
      const options = { command: "status", onWait: printNotice };
      printStatus(command, await readStatus(readStoreSettings(), options, { cron, timeZone }));
    });
  addDismissal(status, "dismiss").description("stop listing items that have been seen to; no debt or payment changes");
  addDismissal(status, "restore").description("list dismissed items again");
}

function addDismissal(status: Command, verb: "dismiss" | "restore"): Command {
  const addId = (text: string, earlier: number[] = []): number[] => [...earlier, parseId(text)];
  return status
    .command(verb)
    .addArgument(new Argument("<kind>", "as setoff status gives it").choices(DISMISSIBLE_KINDS))
    .addArgument(new Argument("[id...]", "the items").argParser(addId))
    .option("--all", "every item of that kind")
    .addOption(noteOption())
    .addOption(dryRunOption())
    .addHelpText(
      "after",
      examples(`setoff status ${verb} rejected_file 12 13`, `setoff status ${verb} rejected_row --all`),
    )
    .action(async (kind: AttentionKind, ids: number[], { all = false, note = null }, command: Command) => {
      if (all === ids.length > 0) throw new UsageError("give either ids or --all");
      const { dismissItems } = await import("../../app/status/attention.js");
      const dismissal = { kind, ids: all ? null : ids, dismissed: verb === "dismiss", note };
      const changed = await inContext(command, (context) => dismissItems(context, dismissal));
      const done = dismissal.dismissed ? "Dismissed" : "Restored";
      printResult(
        command,
        { kind, [done.toLowerCase()]: changed },
        () => `${done} ${countText(changed.length, "item")}.`,
      );
    });
}
