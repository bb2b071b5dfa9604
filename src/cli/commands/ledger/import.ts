import type { Command } from "commander";
import { importLedger } from "../../../operations/definitions/upkeep.js";
import { dryRunOption } from "../../options/common.js";
import { examples, printable, printResult } from "../../output.js";
import { perform, uploadsOf } from "../../perform.js";
import { contentsText } from "../../text/ledger.js";

export function register(parent: Command): void {
  parent
    .command("import")
    .description("fill an empty ledger from a file of setoff ledger export, whole or not at all")
    .argument("<file>", "the export, or - for standard input")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff ledger import ledger.gz", "setoff ledger import ledger.gz --dry-run"))
    .action(async (file: string, _flags: unknown, command: Command) => {
      const imported = await perform(command, importLedger, {}, { uploads: uploadsOf({ file }) });
      const { exported_at, migrated } = imported;
      const lines = [
        `Imported ${contentsText(imported)}, as of ${exported_at}.`,
        ...(migrated.length > 0 ? [`Applied ${migrated.join(", ")}.`] : []),
        "Use only this ledger from now on: the old one could settle the same invoices again.",
      ];
      printResult(command, imported, () => lines.map(printable).join("\n"));
    });
}
