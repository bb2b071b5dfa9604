import type { Command } from "commander";
import { documentIdsArgument } from "../../document-ids.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("dismiss")
    .description("record that held or conflicting documents make no debt; they stay in setoff.documents")
    .addArgument(documentIdsArgument())
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff documents dismiss 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      const { dismiss } = await import("../../../app/intake/review-documents.js");
      const dismissed = await inContext(command, (context) => dismiss(context, ids));
      printResult(command, { dismissed }, () =>
        dismissed.length > 0 ? `Dismissed: ${dismissed.join(", ")}.` : "Already dismissed.",
      );
    });
}
