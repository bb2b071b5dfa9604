import type { Command } from "commander";
import { inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { proposalArgument } from "../../proposal-arguments.js";
import { storedProposalJson, storedProposalText } from "../../stored-proposal-output.js";

const VERDICT = "Verified: its invoices, net positions, limits and certificate were recounted exactly, and all agree.";

export function register(parent: Command): void {
  parent
    .command("verify")
    .description("recheck a stored proposal and its certificate, at any later date")
    .addArgument(proposalArgument())
    .addHelpText("after", examples("setoff proposals verify 12"))
    .action(async (id: number, _options: unknown, command: Command) => {
      const { verifyStored } = await import("../../../app/proposals/verify-stored.js");
      const proposal = await inContext(command, (context) => verifyStored(context, id));
      const json = { ...storedProposalJson(proposal), verified: true };
      printResult(command, json, () => `${storedProposalText(proposal)}\n\n${VERDICT}`);
    });
}
