import type { Command } from "commander";
import { dismissDocuments } from "../../../operations/definitions/documents.js";
import { documentIdsArgument, dryRunOption } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";

export function register(parent: Command): void {
  parent
    .command("dismiss")
    .description("record that held or conflicting documents make no debt; they stay in setoff.documents")
    .addArgument(documentIdsArgument())
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff documents dismiss 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      const output = await perform(command, dismissDocuments, { ids });
      const { dismissed } = output;
      printResult(command, output, () =>
        dismissed.length > 0 ? `Dismissed: ${dismissed.join(", ")}.` : "Already dismissed.",
      );
    });
}
