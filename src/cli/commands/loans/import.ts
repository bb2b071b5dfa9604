import type { Command } from "commander";
import { readStoreSettings } from "../../../app/settings.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";
import { addTableOptions, tableOptionsOf } from "../../table-options.js";

export function register(parent: Command): void {
  addTableOptions(parent.command("import"))
    .description("record repayments, each against its company's oldest loans; importing twice changes nothing")
    .argument("<file>", "a table of reference, company, amount and optionally currency")
    .addHelpText("after", examples("setoff loans import repayments.csv"))
    .action(async (file: string, _options: unknown, command: Command) => {
      const { importRepayments } = await import("../../../app/settlement/import-repayments.js");
      const summary = await importRepayments(readStoreSettings(), { path: file, options: tableOptionsOf(command) });
      printIngest(command, summary, { one: "repayment", many: "repayments", view: "setoff.repayments" });
    });
}
