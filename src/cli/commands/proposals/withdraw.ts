import type { Command } from "commander";
import { UsageError } from "../../../domain/errors.js";
import { inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { noteOption, parseId, proposalArgument } from "../../proposal-arguments.js";
import { revisionJson, revisionText } from "../../revision-output.js";

interface WithdrawFlags {
  readonly invoice?: string[];
  readonly invoiceId?: number[];
  readonly company?: string[];
  readonly changed?: boolean;
  readonly note?: string;
}

export function register(parent: Command): void {
  parent
    .command("withdraw")
    .description("take invoices or companies out of a proposal, and replace it with one that changes little else")
    .addArgument(proposalArgument())
    .option("--invoice <number...>", "invoices, by number")
    .option("--invoice-id <id...>", "invoices, by their id in setoff.invoices", collectId)
    .option("--company <company...>", "all the invoices that these companies pay or collect")
    .option("--changed", "only follow what was paid, credited or disputed since, as every withdrawal does")
    .addOption(noteOption())
    .addHelpText(
      "after",
      examples(
        "setoff proposals withdraw 12 --invoice 2026/118 2026/131",
        'setoff proposals withdraw 12 --company IT01234567897 --note "objected by phone"',
        "setoff proposals withdraw 12 --changed",
      ),
    )
    .action(async (id: number, { invoice, invoiceId, company, changed, note }: WithdrawFlags, command: Command) => {
      if (!invoice && !invoiceId && !company && !changed) {
        throw new UsageError("say what to withdraw: --invoice, --invoice-id, --company or --changed");
      }
      const { withdraw } = await import("../../../app/proposals/withdraw.js");
      const withdrawal = { id, invoiceNumbers: invoice, invoiceIds: invoiceId, companies: company, note };
      const revision = await inContext(command, (context) => withdraw(context, withdrawal));
      printResult(command, revisionJson(revision), () => revisionText(revision));
    });
}

function collectId(text: string, earlier: number[] = []): number[] {
  return [...earlier, parseId(text)];
}
