import type { Command } from "commander";
import { displayAmount, formatAmount } from "../../../domain/money.js";
import { dryRunOption, inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { proposalArgument } from "../../proposal-arguments.js";
import { countText } from "../../stored-proposal-output.js";

export function register(parent: Command): void {
  parent
    .command("repay")
    .description("record that the loans of a confirmed proposal were repaid in full")
    .addArgument(proposalArgument())
    .option("--company <company>", "only this company's loan")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff loans repay 12", "setoff loans repay 12 --company IT01234567897"))
    .action(async (id: number, { company }: { company?: string }, command: Command) => {
      const { repayProposal } = await import("../../../app/settlement/repay-proposal.js");
      const { currency, loans, amount } = await inContext(command, (context) => repayProposal(context, id, company));
      printResult(command, { proposal_id: id, currency, loans, repaid: formatAmount(amount, currency) }, () =>
        loans === 0
          ? "Nothing was left to repay."
          : `Recorded ${displayAmount(amount, currency)} as repaid, closing ${countText(loans, "loan")}.`,
      );
    });
}
