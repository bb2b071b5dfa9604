import type { Command } from "commander";
import { displayAmount } from "../../../domain/money.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { noteOption, proposalArgument } from "../../proposal-arguments.js";
import { countText, storedProposalJson } from "../../stored-proposal-output.js";

export function register(parent: Command): void {
  parent
    .command("reverse")
    .description(
      "take back a confirmation and its loans, unless a repayment, a pay-in or a later settlement rests on it",
    )
    .addArgument(proposalArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .addHelpText("after", examples('setoff proposals reverse 12 --note "confirmed the wrong one"'))
    .action(async (id: number, { note }: { note?: string }, command: Command) => {
      const { reverse } = await import("../../../app/settlement/reverse.js");
      const { proposal, repeated, warning } = await inContext(command, (context) => reverse(context, id, note));
      const { settlement, financing, payIn, invoices, currency } = proposal;
      const loans = financing === 0n ? "" : `, and loans of ${displayAmount(financing, currency)} are taken back`;
      const payIns = payIn === 0n ? "" : ` Pay-ins of ${displayAmount(payIn, currency)} are no longer due.`;
      printResult(command, { ...storedProposalJson(proposal), repeated, warning }, () =>
        repeated
          ? `Proposal ${id} was reversed already. Nothing changed.`
          : `Proposal ${id} is reversed. ${displayAmount(settlement, currency)} is no longer settled on ${countText(invoices, "invoice")}${loans}.${payIns}`,
      );
      if (warning) process.stderr.write(`Warning: ${warning}.\n`);
    });
}
