import type { Command } from "commander";
import { importPayIns, listPayIns } from "../../operations/definitions/money.js";
import { dryRunOption, parseId } from "../options/common.js";
import { addTableOptions } from "../options/tables.js";
import { examples, printResult } from "../output.js";
import { perform, uploadsOf } from "../perform.js";
import { printBatch, RECEIPT_WORDS } from "../text/batch.js";
import { payInsText } from "../text/pay-ins.js";

export function register(program: Command): void {
  const payIns = program
    .command("pay-ins")
    .description("see what companies are to pay in from their own cash, and record what arrives")
    .addHelpText("after", examples("setoff pay-ins list", "setoff pay-ins import statement.xml"));

  payIns
    .command("list")
    .description("list the pay-ins that are still due, or all of one proposal")
    .argument("[id]", "a confirmed proposal", parseId)
    .addHelpText("after", examples("setoff pay-ins list", "setoff pay-ins list 12"))
    .action(async (id: number | undefined, _options: unknown, command: Command) => {
      const { pay_ins } = await perform(command, listPayIns, { proposal_id: id });
      printResult(command, { pay_ins }, () => (pay_ins.length === 0 ? "No pay-in is due." : payInsText(pay_ins)));
    });

  addTableOptions(payIns.command("import"))
    .description("record pay-ins and loan repayments by their references; importing twice changes nothing")
    .argument("<file>", "a camt.053 statement, or a table of reference, amount and optionally currency, id and date")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff pay-ins import statement.xml", "setoff pay-ins import received.csv"))
    .action(async (file: string, _flags: unknown, command: Command) => {
      printBatch(command, await perform(command, importPayIns, {}, { uploads: uploadsOf({ file }) }), RECEIPT_WORDS);
    });
}
