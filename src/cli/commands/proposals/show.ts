import type { Command } from "commander";
import { inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { proposalArgument } from "../../proposal-arguments.js";
import { historyText, storedProposalJson, storedProposalText } from "../../stored-proposal-output.js";

export function register(parent: Command): void {
  parent
    .command("show")
    .description("show a proposal's figures, stages and history")
    .addArgument(proposalArgument())
    .addHelpText("after", examples("setoff proposals show 12"))
    .action(async (id: number, _options: unknown, command: Command) => {
      const { showProposal } = await import("../../../app/proposals/look-up.js");
      const proposal = await inContext(command, (context) => showProposal(context, id));
      printResult(
        command,
        storedProposalJson(proposal),
        () => `${storedProposalText(proposal)}\n\n${historyText(proposal)}`,
      );
    });
}
