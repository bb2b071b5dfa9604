import type { Command } from "commander";
import { readStoreSettings } from "../../../app/settings.js";
import { documentIdsArgument } from "../../document-ids.js";
import { examples, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("dismiss")
    .description("record that held or conflicting documents make no debt; they stay in setoff.documents")
    .addArgument(documentIdsArgument())
    .addHelpText("after", examples("setoff documents dismiss 12 13"))
    .action(async (ids: number[], _flags: unknown, command: Command) => {
      const { dismiss } = await import("../../../app/intake/review-documents.js");
      const dismissed = await dismiss(readStoreSettings(), ids);
      printResult(command, { dismissed }, () =>
        dismissed.length > 0 ? `Dismissed: ${dismissed.join(", ")}.` : "Already dismissed.",
      );
    });
}
