import type { Command } from "commander";
import { needsAttention } from "../../domain/admission/batch-summary.js";
import { batchJson, batchText, DOCUMENT_WORDS } from "../batch-output.js";
import { dryRunOption, inContext } from "../in-context.js";
import { EXIT_INPUT_REJECTED, examples, printResult } from "../output.js";
import { readTableFile } from "../read-table-file.js";
import { addTableOptions } from "../table-options.js";

const WORDS = { ...DOCUMENT_WORDS, one: "alias", many: "aliases" };
const REREAD = "What named an alias now stands under its company, with all that was paid or settled of it.";
const REREAD_WORDS = { ...DOCUMENT_WORDS, one: "document again", many: "documents again" };

export function register(program: Command): void {
  const group = program.command("aliases").description("say which other ids and names stand for a company");
  addTableOptions(group.command("import"))
    .description("add aliases, move open invoices to their companies, and release the documents that awaited them")
    .argument("<file>", "columns alias (an id or a name) and company")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff aliases import aliases.csv"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importAliases, readAliases } = await import("../../app/companies/import-aliases.js");
      const table = await readTableFile(command, path, readAliases);
      const { aliases, released } = await inContext(command, (context) => importAliases(context, table));
      printResult(command, { ...batchJson(aliases), released: released && batchJson(released) }, () =>
        [batchText(aliases, WORDS), ...(released ? [REREAD, batchText(released, REREAD_WORDS)] : [])].join("\n"),
      );
      if (needsAttention(aliases) || (released && needsAttention(released))) process.exitCode = EXIT_INPUT_REJECTED;
    });
}
