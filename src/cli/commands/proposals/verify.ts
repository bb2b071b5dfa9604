import type { Command } from "commander";
import { verifyProposal } from "../../../operations/definitions/proposals.js";
import { proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { storedProposalText } from "../../text/proposal.js";

const VERDICT = "Verified: its invoices, net positions, limits and certificate were recounted exactly, and all agree.";

export function register(parent: Command): void {
  parent
    .command("verify")
    .description("recheck a stored proposal and its certificate, at any later date")
    .addArgument(proposalArgument())
    .addHelpText("after", examples("setoff proposals verify 12"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const proposal = await perform(command, verifyProposal, { id });
      printResult(command, proposal, () => `${storedProposalText(proposal)}\n\n${VERDICT}`);
    });
}
