import type { Command } from "commander";
import { documentIdsArgument } from "../../document-ids.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("release")
    .description("take held documents into the ledger, as debts of their printed amount from buyer to seller")
    .addArgument(documentIdsArgument())
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff documents release 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      const { release } = await import("../../../app/intake/review-documents.js");
      printIngest(command, await inContext(command, (context) => release(context, ids)));
    });
}
