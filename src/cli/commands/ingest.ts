import type { Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { printIngest } from "../ingest-output.js";
import { examples } from "../output.js";
import { withProgress } from "../progress.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";

export function register(program: Command): void {
  addReadOptions(program.command("ingest"))
    .description("read invoices into the ledger; what it already has changes nothing")
    .argument("<path...>", "e-invoices, tables, archives or folders; - is standard input")
    .addHelpText("after", examples("setoff ingest invoices.csv", "setoff ingest received/ sent.zip"))
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const { ingestPaths } = await import("../../app/intake/ingest.js");
      const options = readOptionsOf(command);
      printIngest(
        command,
        await withProgress((progress) => ingestPaths(readStoreSettings(), paths, options, progress)),
      );
    });
}
