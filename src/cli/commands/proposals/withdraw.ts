import type { Command } from "commander";
import { withdrawFromProposal } from "../../../operations/definitions/proposals.js";
import { addId, noteOption, proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { revisionText } from "../../text/revision.js";

export function register(parent: Command): void {
  parent
    .command("withdraw")
    .description("take invoices or companies out of a proposal, and replace it with one that changes little else")
    .addArgument(proposalArgument())
    .option("--invoice <number...>", "invoices, by number")
    .option("--invoice-id <id...>", "invoices, by their id in setoff.invoices", addId)
    .option("--company <company...>", "all the invoices that these companies pay or collect")
    .option("--changed", "only follow what was paid, credited or disputed since, as every withdrawal does")
    .addOption(noteOption())
    .addHelpText(
      "after",
      examples(
        "setoff proposals withdraw 12 --invoice 2026/118 2026/131",
        'setoff proposals withdraw 12 --company IT01234567897 --note "objected by phone"',
        "setoff proposals withdraw 12 --changed",
      ),
    )
    .action(async (id: number, _flags: unknown, command: Command) => {
      const revision = await perform(command, withdrawFromProposal, { id });
      printResult(command, revision, () => revisionText(revision));
    });
}
