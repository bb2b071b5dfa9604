import { type Command, InvalidArgumentError } from "commander";
import { faultInIdentifier } from "../../../domain/admission/screen-document.js";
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
    .option(
      "--reference <text>",
      "the bank's reference, so that importing its line later does not repay twice",
      parseReference,
    )
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff loans repay 12", "setoff loans repay 12 --company IT01234567897"))
    .action(async (id: number, { company, reference }: { company?: string; reference?: string }, command: Command) => {
      const { repayProposal } = await import("../../../app/settlement/loans.js");
      const { batchId, currency, loans, amount } = await inContext(command, (context) =>
        repayProposal(context, id, { company, reference }),
      );
      printResult(
        command,
        { proposal_id: id, batch_id: batchId, currency, loans, repaid: formatAmount(amount, currency) },
        () =>
          loans === 0
            ? "Nothing was left to repay."
            : `Recorded ${displayAmount(amount, currency)} as repaid, closing ${countText(loans, "loan")} (batch ${batchId}).`,
      );
    });
}

function parseReference(text: string): string {
  const reference = text.trim();
  const fault = reference === "" ? "It is empty" : faultInIdentifier("It", reference);
  if (fault) throw new InvalidArgumentError(`${fault}.`);
  return reference;
}
