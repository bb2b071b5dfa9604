import { Argument, type Command } from "commander";
import { type AttentionKind, DISMISSIBLE_KINDS } from "../../domain/attention.js";
import { dismissItems, restoreItems, showStatus } from "../../operations/definitions/status.js";
import { addId, dryRunOption, noteOption } from "../options/common.js";
import { setting } from "../options/setting.js";
import { examples, printResult } from "../output.js";
import { perform } from "../perform.js";
import { countText } from "../text/figures.js";
import { printStatus } from "../text/status.js";

export function register(program: Command): void {
  const status = program
    .command("status")
    .description("show the last and next run, and what needs a person; exits 1 when a night was missed or failed")
    .addOption(setting("--cron <expression>", "when runs are expected (default: as setoff schedule was last told)"))
    .addOption(setting("--time-zone <name>", "the zone of that timetable, such as Europe/Rome"))
    .addHelpText("after", examples("setoff status", 'setoff status --cron "0 2 * * *" --json'))
    .action(async (_flags: unknown, command: Command) => {
      printStatus(command, await perform(command, showStatus));
    });
  addDismissal(status, "dismiss").description("stop listing items that have been seen to; no debt or payment changes");
  addDismissal(status, "restore").description("list dismissed items again");
}

function addDismissal(status: Command, verb: "dismiss" | "restore"): Command {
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
    .action(async (kind: AttentionKind, ids: number[], _flags: unknown, command: Command) => {
      const output = await perform(command, verb === "dismiss" ? dismissItems : restoreItems, { kind, ids });
      const { dismissed, restored = [] } = output;
      printResult(
        command,
        output,
        () => `${dismissed ? "Dismissed" : "Restored"} ${countText((dismissed ?? restored).length, "item")}.`,
      );
    });
}
