import type { Command } from "commander";
import { dryRunOption, inContext } from "../in-context.js";
import { printIngest } from "../ingest-output.js";
import { examples } from "../output.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import { tableListener } from "../table-readings.js";

export function register(program: Command): void {
  addReadOptions(program.command("ingest"))
    .description("read invoices into the ledger; what it already has changes nothing")
    .argument("<path...>", "e-invoices, tables, archives or folders; - is standard input")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff ingest invoices.csv", "setoff ingest received/ sent.zip"))
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const { ingestDocuments } = await import("../../app/intake/ingest.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const delivery = {
        label: paths.join(" "),
        documents: readDocuments(paths, readOptionsOf(command), tableListener(command)),
      };
      printIngest(command, await inContext(command, (context) => ingestDocuments(context, delivery)));
    });
}
