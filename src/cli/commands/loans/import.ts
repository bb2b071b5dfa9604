import type { Command } from "commander";
import { fileSource } from "../../../feeds/tables/source.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";
import { importReceiptsFile } from "../../pay-ins.js";
import { readTableFile } from "../../read-table-file.js";
import { addTableOptions } from "../../table-options.js";

export function register(parent: Command): void {
  addTableOptions(parent.command("import"))
    .description("record repayments, each against its company's oldest loans; importing twice changes nothing")
    .argument("<file>", "a table of reference, company, amount and optionally currency; or a camt.053 statement")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff loans import repayments.csv"))
    .action(async (file: string, _options: unknown, command: Command) => {
      const { isXml } = await import("../../../feeds/read-bank-statement.js");
      if (await isXml(fileSource(file))) return importReceiptsFile(command, file);
      const { importRepayments, readRepayments } = await import("../../../app/settlement/import-repayments.js");
      const table = await readTableFile(command, file, readRepayments);
      const summary = await inContext(command, (context) => importRepayments(context, table));
      printIngest(command, summary, { one: "repayment", many: "repayments", view: "setoff.repayments" });
    });
}
