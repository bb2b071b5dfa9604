import type { Command } from "commander";
import { printDocuments } from "../inspect-output.js";
import { EXIT_INPUT_REJECTED, examples } from "../output.js";
import { withProgress } from "../progress.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";

export function register(program: Command): void {
  const command = program
    .command("inspect")
    .description("show what each document would become, with no database")
    .argument("<file...>", "invoices, tables, archives or folders; - is standard input");
  addReadOptions(command)
    .addHelpText("after", examples("setoff inspect IT01234567890_00001.xml.p7m", "setoff inspect export.zip --json"))
    .action(async (paths: string[]) => {
      const { inspect } = await import("../../app/intake/inspect.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const options = readOptionsOf(command);
      const counts = await withProgress((progress) => {
        // Rows on the same terminal would run into the status line.
        const documents = inspect(readDocuments(paths, options), process.stdout.isTTY ? () => {} : progress);
        return printDocuments(documents, command.optsWithGlobals().json === true);
      });
      if (counts.error > 0) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
