import type { Command } from "commander";
import { dryRunOption, inContext } from "../in-context.js";
import { examples, printResult } from "../output.js";
import { importReceiptsFile, payInJson, payInsText } from "../pay-ins.js";
import { parseId } from "../proposal-arguments.js";
import { addTableOptions } from "../table-options.js";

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
      const { listPayIns } = await import("../../app/settlement/pay-ins.js");
      const listed = await inContext(command, (context) => listPayIns(context, id));
      printResult(command, { pay_ins: listed.map(payInJson) }, () =>
        listed.length === 0 ? "No pay-in is due." : payInsText(listed),
      );
    });

  addTableOptions(payIns.command("import"))
    .description("record pay-ins and loan repayments by their references; importing twice changes nothing")
    .argument("<file>", "a camt.053 statement, or a table of reference, amount and optionally currency, id and date")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff pay-ins import statement.xml", "setoff pay-ins import received.csv"))
    .action((file: string, _options: unknown, command: Command) => importReceiptsFile(command, file));
}
