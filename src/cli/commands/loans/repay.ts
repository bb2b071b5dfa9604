import { type Command, InvalidArgumentError } from "commander";
import { faultInIdentifier } from "../../../domain/admission/screen-document.js";
import { repayLoans } from "../../../operations/definitions/money.js";
import { dryRunOption, proposalArgument } from "../../options/common.js";
import { examples, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { countText, moneyText } from "../../text/figures.js";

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
    .action(async (id: number, _flags: unknown, command: Command) => {
      const output = await perform(command, repayLoans, { id });
      const { batch_id, currency, loans, repaid } = output;
      printResult(command, output, () =>
        loans === 0
          ? "Nothing was left to repay."
          : `Recorded ${moneyText(repaid, currency)} as repaid, closing ${countText(loans, "loan")} (batch ${batch_id}).`,
      );
    });
}

function parseReference(text: string): string {
  const reference = text.trim();
  const fault = reference === "" ? "It is empty" : faultInIdentifier("It", reference);
  if (fault) throw new InvalidArgumentError(`${fault}.`);
  return reference;
}
