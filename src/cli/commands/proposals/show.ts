import type { Command } from "commander";
import { showProposal } from "../../../operations/definitions/proposals.js";
import { proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { historyText, storedProposalText } from "../../text/proposal.js";

export function register(parent: Command): void {
  parent
    .command("show")
    .description("show a proposal's figures, stages and history")
    .addArgument(proposalArgument())
    .addHelpText("after", examples("setoff proposals show 12"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const proposal = await perform(command, showProposal, { id });
      printResult(command, proposal, () => `${storedProposalText(proposal)}\n\n${historyText(proposal)}`);
    });
}
