import type { Command } from "commander";
import { dryRunOption, inContext } from "../in-context.js";
import { printIngest } from "../ingest-output.js";
import { EXIT_INPUT_REJECTED, examples } from "../output.js";
import { readTableFile } from "../read-table-file.js";
import { addTableOptions } from "../table-options.js";

const WORDS = { one: "payment", many: "payments", view: "setoff.payments", added: "applied", held: "unmatched" };

export function register(program: Command): void {
  const group = program.command("payments").description("record payments made outside the clearing");
  addTableOptions(group.command("import"))
    .description("lower open amounts by a table of payments; importing it again changes nothing")
    .argument(
      "<file>",
      "columns invoice and amount; optionally creditor, debtor, currency, issue_date, paid_on, payment_id",
    )
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff payments import payments.csv"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importPayments, readPayments } = await import("../../app/intake/import-payments.js");
      const table = await readTableFile(command, path, readPayments);
      const summary = await inContext(command, (context) => importPayments(context, table));
      printIngest(command, summary, WORDS);
      // The only warning here is an overpayment, part of which was not taken.
      if (summary.notes.length > 0) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
