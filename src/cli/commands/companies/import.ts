import type { Command } from "commander";
import { readStoreSettings } from "../../../app/settings.js";
import { DOCUMENT_WORDS } from "../../batch-output.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";
import { addTableOptions, tableOptionsOf } from "../../table-options.js";

const WORDS = { ...DOCUMENT_WORDS, one: "row", many: "rows", added: "added or changed", duplicate: "unchanged" };

export function register(parent: Command): void {
  addTableOptions(parent.command("import"))
    .description("set companies' details from a table; an empty cell leaves a detail as it is")
    .argument("<file>", "column company; optionally name, member, iban, bic, credit_limit, currency, unlimited")
    .addHelpText("after", examples("setoff companies import members.csv"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importCompaniesFile } = await import("../../../app/companies/import-companies.js");
      const file = { path, options: tableOptionsOf(command) };
      printIngest(command, await importCompaniesFile(readStoreSettings(), file), WORDS);
    });
}
