import type { Command } from "commander";
import { readStoreSettings } from "../../../app/settings.js";
import { documentIdsArgument } from "../../document-ids.js";
import { printIngest } from "../../ingest-output.js";
import { examples } from "../../output.js";
import { withProgress } from "../../progress.js";

export function register(parent: Command): void {
  parent
    .command("release")
    .description("take held documents into the ledger, as debts of their printed amount from buyer to seller")
    .addArgument(documentIdsArgument())
    .addHelpText("after", examples("setoff documents release 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      const { release } = await import("../../../app/intake/review-documents.js");
      printIngest(command, await withProgress((progress) => release(readStoreSettings(), ids, progress)));
    });
}
