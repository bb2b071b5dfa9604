import type { Command } from "commander";
import { importRepayments } from "../../../operations/definitions/money.js";
import { dryRunOption } from "../../options/common.js";
import { addTableOptions } from "../../options/tables.js";
import { examples } from "../../output.js";
import { perform, uploadsOf } from "../../perform.js";
import { printBatch, RECEIPT_WORDS } from "../../text/batch.js";

export function register(parent: Command): void {
  addTableOptions(parent.command("import"))
    .description("record repayments, each against its company's oldest loans; importing twice changes nothing")
    .argument("<file>", "a table of reference, company, amount and optionally currency; or a camt.053 statement")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff loans import repayments.csv"))
    .action(async (file: string, _flags: unknown, command: Command) => {
      const batch = await perform(command, importRepayments, {}, { uploads: uploadsOf({ file }) });
      printBatch(
        command,
        batch,
        batch.kind === "pay-ins" ? RECEIPT_WORDS : { one: "repayment", many: "repayments", view: "setoff.repayments" },
      );
    });
}
