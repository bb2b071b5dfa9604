import type { Command } from "commander";
import { DOCUMENT_WORDS } from "../../batch-output.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";
import { readTableFile } from "../../read-table-file.js";
import { addTableOptions } from "../../table-options.js";

const WORDS = { ...DOCUMENT_WORDS, one: "row", many: "rows", added: "added or changed", duplicate: "unchanged" };

export function register(parent: Command): void {
  addTableOptions(parent.command("import"))
    .description("set companies' details from a table; an empty cell leaves a detail as it is")
    .argument(
      "<file>",
      "column company; optionally name, member, iban, bic, credit_limit, cash, currency, unlimited, settlement_currency, " +
        "account_currency, account_number, clearing_code, street, building_number, postcode, town, region, country",
    )
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff companies import members.csv"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      const { importCompanies, readCompanies } = await import("../../../app/companies/companies.js");
      const table = await readTableFile(command, path, readCompanies);
      printIngest(command, await inContext(command, (context) => importCompanies(context, table)), WORDS);
    });
}
