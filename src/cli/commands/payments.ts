import type { Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { printIngest } from "../ingest-output.js";
import { EXIT_INPUT_REJECTED, examples } from "../output.js";
import { withProgress } from "../progress.js";
import { addTableOptions, tableOptionsOf } from "../table-options.js";

const WORDS = { one: "payment", many: "payments", view: "setoff.payments", added: "applied", held: "unmatched" };

export function register(program: Command): void {
  const group = program.command("payments").description("record payments made outside the clearing");
  addTableOptions(group.command("import"))
    .description("lower open amounts by a table of payments; importing it again changes nothing")
    .argument(
      "<file>",
      "columns invoice and amount; optionally creditor, debtor, currency, issue_date, paid_on, payment_id",
    )
    .addHelpText("after", examples("setoff payments import payments.csv"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importPaymentsFile } = await import("../../app/intake/import-payments.js");
      const file = { path, options: tableOptionsOf(command) };
      const summary = await withProgress((progress) => importPaymentsFile(readStoreSettings(), file, progress));
      printIngest(command, summary, WORDS);
      // The only warning here is an overpayment, part of which was not taken.
      if (summary.notes.length > 0) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
