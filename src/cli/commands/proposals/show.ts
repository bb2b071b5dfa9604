import type { Command } from "commander";
import { coversJson, coversText } from "../../covers-output.js";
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
      const { coversIn, showProposal } = await import("../../../app/proposals/look-up.js");
      const { proposal, covers } = await inContext(command, async (context) => {
        const proposal = await showProposal(context, id);
        return { proposal, covers: (await coversIn(context, [proposal]))[0] };
      });
      printResult(command, { ...storedProposalJson(proposal), ...coversJson(proposal, covers) }, () =>
        [storedProposalText(proposal), ...coversText(proposal, covers), historyText(proposal)].join("\n\n"),
      );
    });
}
