import type { Command } from "commander";
import { listJournal } from "../../operations/definitions/history.js";
import { addPageOptions, parseId } from "../options/common.js";
import { examples, printList } from "../output.js";
import { performList } from "../perform.js";
import { timeText } from "../text/figures.js";
import { differenceOf } from "../text/history.js";

export function register(program: Command): void {
  const group = program.command("journal").description("see who changed what");
  addPageOptions(group.command("list"), 50)
    .description("list the journal's entries, the newest first")
    .option("--actor <actor>", "only those of this user or label")
    .option("--action <action>", "only those of this action, such as confirm")
    .option("--subject <kind>", "only those about this kind of thing, such as company")
    .option("--subject-id <id>", "only those about the thing with this id")
    .option("--batch-id <id>", "only those that this batch caused", parseId)
    .option("--proposal-id <id>", "only those that this proposal caused", parseId)
    .addHelpText("after", examples("setoff journal list --subject company --subject-id IT01234567897"))
    .action(async (_flags: unknown, command: Command) => {
      printList(
        command,
        await performList(command, listJournal),
        {
          "When (UTC)": ({ changed_at }) => timeText(changed_at),
          By: ({ actor, authenticated }) => (authenticated ? actor : `${actor} (shell)`),
          Action: ({ action }) => action,
          Changed: ({ subject, subject_id }) => `${subject} ${subject_id}`,
          How: differenceOf,
          Note: ({ note }) => note,
        },
        "No entries.",
      );
    });
}
