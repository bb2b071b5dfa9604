import type { Command } from "commander";
import { reverseProposal } from "../../../operations/definitions/proposals.js";
import { dryRunOption, noteOption, proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { countText, moneyText } from "../../text/figures.js";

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
    .action(async (id: number, _flags: unknown, command: Command) => {
      const reversed = await perform(command, reverseProposal, { id });
      const { settlement, financing, pay_in, invoices, currency, repeated, warning } = reversed;
      const loans = Number(financing) === 0 ? "" : `, and loans of ${moneyText(financing, currency)} are taken back`;
      const payIns = Number(pay_in) === 0 ? "" : ` Pay-ins of ${moneyText(pay_in, currency)} are no longer due.`;
      printResult(command, reversed, () =>
        repeated
          ? `Proposal ${id} was reversed already. Nothing changed.`
          : `Proposal ${id} is reversed. ${moneyText(settlement, currency)} is no longer settled on ${countText(invoices, "invoice")}${loans}.${payIns}`,
      );
      if (warning) process.stderr.write(`Warning: ${warning}.\n`);
    });
}
