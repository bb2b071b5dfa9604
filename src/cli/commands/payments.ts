import type { Command } from "commander";
import { importPayments } from "../../operations/definitions/intake.js";
import { dryRunOption } from "../options/common.js";
import { addTableOptions } from "../options/tables.js";
import { EXIT_INPUT_REJECTED, examples } from "../output.js";
import { perform, uploadsOf } from "../perform.js";
import { printBatch } from "../text/batch.js";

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
    .action(async (file: string, _flags: unknown, command: Command) => {
      const summary = await perform(command, importPayments, {}, { uploads: uploadsOf({ file }) });
      printBatch(command, summary, WORDS);
      // The only warning here is an overpayment, part of which was not taken.
      if (summary.notes.length > 0) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
