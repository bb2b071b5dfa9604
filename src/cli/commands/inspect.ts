import type { Command } from "commander";
import { TableLog } from "../../operations/views/table-readings.js";
import { addReadOptions, readOptionsOf } from "../options/reading.js";
import { EXIT_INPUT_REJECTED, examples, tellOfTables } from "../output.js";
import { withProgress } from "../progress.js";
import { printDocuments } from "../text/inspection.js";

export function register(program: Command): void {
  const command = program
    .command("inspect")
    .description("show what each document would become, with no database")
    .argument("<file...>", "invoices, tables, archives or folders; - is standard input")
    .option("--save-profile <file>", "save the options for --profile, or as a folder's setoff-profile.json");
  addReadOptions(command)
    .addHelpText("after", examples("setoff inspect IT01234567890_00001.xml.p7m", "setoff inspect export.zip --json"))
    .action(async (paths: string[], { saveProfile }: { saveProfile?: string }) => {
      const { inspect } = await import("../../app/intake/inspect.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const options = readOptionsOf(command);
      const log = new TableLog();
      const files = saveProfile === undefined ? null : await import("../../report/files/write-whole.js");
      await files?.checkWritable(saveProfile ?? "", paths);
      const counts = await withProgress((progress) => {
        // Rows on the same terminal would run into the status line.
        const documents = inspect(
          readDocuments(paths, options, log.listener),
          process.stdout.isTTY ? () => {} : progress,
        );
        return printDocuments(documents, command.optsWithGlobals().json === true);
      });
      tellOfTables(log.tables);
      await files?.writeWhole(saveProfile ?? "", [
        `${JSON.stringify({ ...options, expectTotal: undefined }, null, 2)}\n`,
      ]);
      if (counts.error > 0) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
