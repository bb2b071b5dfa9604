import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { dryRunOption, inContext } from "../../in-context.js";
import { contentsJson, contentsText } from "../../ledger-output.js";
import { examples, printable, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("import")
    .description("fill an empty ledger from a file of setoff ledger export, whole or not at all")
    .argument("<file>", "the export, or - for standard input")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff ledger import ledger.gz", "setoff ledger import ledger.gz --dry-run"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importWhole, openExport } = await import("../../../app/upkeep/move-ledger.js");
      const bytes = path === "-" ? process.stdin : createReadStream(path);
      try {
        const opened = await openExport(path === "-" ? "stdin" : path, bytes);
        const imported = await inContext(command, (context) => importWhole(context, opened));
        const { heading, migrated } = imported;
        const lines = [
          `Imported ${contentsText(imported)}, as of ${heading.exported_at}.`,
          ...(migrated.length > 0 ? [`Applied ${migrated.join(", ")}.`] : []),
          "Use only this ledger from now on: the old one could settle the same invoices again.",
        ];
        printResult(command, { ...contentsJson(path, imported), migrated }, () => lines.map(printable).join("\n"));
      } finally {
        bytes.destroy();
      }
    });
}
