import type { Command } from "commander";
import { releaseDocuments } from "../../../operations/definitions/documents.js";
import { documentIdsArgument, dryRunOption } from "../../options/common.js";
import { examples } from "../../output.js";
import { perform } from "../../perform.js";
import { printBatch } from "../../text/batch.js";

export function register(parent: Command): void {
  parent
    .command("release")
    .description("take held documents into the ledger, as debts of their printed amount from buyer to seller")
    .addArgument(documentIdsArgument())
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff documents release 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      printBatch(command, await perform(command, releaseDocuments, { ids }));
    });
}
