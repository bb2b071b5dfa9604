import type { Command } from "commander";
import { importAliases } from "../../operations/definitions/companies.js";
import { dryRunOption } from "../options/common.js";
import { addTableOptions } from "../options/tables.js";
import { examples, printResult } from "../output.js";
import { perform, uploadsOf } from "../perform.js";
import { batchText, DOCUMENT_WORDS, flagUntaken } from "../text/batch.js";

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
    .action(async (file: string, _flags: unknown, command: Command) => {
      const aliases = await perform(command, importAliases, {}, { uploads: uploadsOf({ file }) });
      const { released } = aliases;
      printResult(command, aliases, () =>
        [batchText(aliases, WORDS), ...(released ? [REREAD, batchText(released, REREAD_WORDS)] : [])].join("\n"),
      );
      for (const batch of [aliases, released]) if (batch) flagUntaken(batch);
    });
}
