import type { Command } from "commander";
import type { ProposalDecision } from "../app/settlement/decide.js";
import type { StoredProposal } from "../domain/stored-proposal.js";
import { dryRunOption, inContext } from "./in-context.js";
import { printResult } from "./output.js";
import { noteOption, proposalArgument } from "./proposal-arguments.js";
import { storedProposalJson } from "./stored-proposal-output.js";

/** Makes the command give a proposal a status; `effect` tells people what that did. */
export function decides(
  command: Command,
  status: ProposalDecision["status"],
  effect: (proposal: StoredProposal) => string,
): Command {
  return command
    .addArgument(proposalArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .action(async (id: number, { note }: { note?: string }) => {
      const { decide } = await import("../app/settlement/decide.js");
      const decision = { id, status, note: note ?? null };
      const { proposal, repeated } = await inContext(command, (context) => decide(context, decision));
      printResult(command, { ...storedProposalJson(proposal), repeated }, () =>
        repeated
          ? `Proposal ${id} was ${status} already. Nothing changed.`
          : `Proposal ${id} is ${status}. ${effect(proposal)}`,
      );
    });
}
