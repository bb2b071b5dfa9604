import type { Command } from "commander";
import { cancelProposal, confirmProposal, publishProposal } from "../../../operations/definitions/proposals.js";
import type { StoredProposalJson } from "../../../operations/views/proposal.js";
import { dryRunOption, noteOption, proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { countText, moneyText } from "../../text/figures.js";

export function register(parent: Command): void {
  decides(parent.command("cancel"), cancelProposal, () => "Its invoices are free for the next run.")
    .description("drop an open proposal and free its invoices")
    .addHelpText("after", examples("setoff proposals cancel 12"));
  decides(parent.command("confirm"), confirmProposal, confirmationText)
    .description("settle a proposal's invoices and record its loans and pay-ins; proposals reverse takes it back")
    .addHelpText("after", examples("setoff proposals confirm 12"));
  decides(
    parent.command("publish"),
    publishProposal,
    () => "Its invoices are reserved until it is confirmed or cancelled.",
  )
    .description("mark a proposal as sent to the companies, so that later runs leave it and its invoices alone")
    .addHelpText("after", examples('setoff proposals publish 12 --note "objections until Friday"'));
}

/** Makes the command give a proposal a status; `effect` tells people what that did. */
function decides(
  command: Command,
  decision: typeof confirmProposal,
  effect: (proposal: StoredProposalJson) => string,
): Command {
  return command
    .addArgument(proposalArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .action(async (id: number) => {
      const proposal = await perform(command, decision, { id });
      const { status, repeated } = proposal;
      printResult(command, proposal, () =>
        repeated
          ? `Proposal ${id} was ${status} already. Nothing changed.`
          : `Proposal ${id} is ${status}. ${effect(proposal)}`,
      );
    });
}

function confirmationText({ invoices, settlement, financing, pay_in, netting, currency }: StoredProposalJson): string {
  const [settled, lent, due] = [settlement, financing, pay_in].map((amount) => moneyText(amount, currency));
  const loans = netting ? "" : `, and ${Number(financing) === 0 ? "nothing" : lent} is lent`;
  return `${settled} is settled on ${countText(invoices, "invoice")}${loans}.${Number(pay_in) > 0 ? ` Pay-ins of ${due} are due.` : ""}`;
}
