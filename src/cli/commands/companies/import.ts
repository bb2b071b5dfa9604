import type { Command } from "commander";
import { importCompanies } from "../../../operations/definitions/companies.js";
import { dryRunOption } from "../../options/common.js";
import { addTableOptions } from "../../options/tables.js";
import { examples } from "../../output.js";
import { perform, uploadsOf } from "../../perform.js";
import { DOCUMENT_WORDS, printBatch } from "../../text/batch.js";

const WORDS = { ...DOCUMENT_WORDS, one: "row", many: "rows", added: "added or changed", duplicates: "unchanged" };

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
    .action(async (file: string, _flags: unknown, command: Command) => {
      printBatch(command, await perform(command, importCompanies, {}, { uploads: uploadsOf({ file }) }), WORDS);
    });
}
