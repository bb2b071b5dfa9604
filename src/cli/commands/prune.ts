import type { Command } from "commander";
import { dryRunOption, inContext } from "../in-context.js";
import { wholeNumber } from "../number-arguments.js";
import { examples, printResult } from "../output.js";
import { countText } from "../stored-proposal-output.js";

const DAYS_MAX = 36_500;

export function register(program: Command): void {
  program
    .command("prune")
    .description(
      "drop the contents of old, closed proposals that were never published or confirmed; keep their figures",
    )
    .requiredOption("--older-than <days>", "only those made more than this many days ago", wholeNumber(0, DAYS_MAX))
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff prune --older-than 30 --dry-run", "setoff prune --older-than 30"))
    .action(async ({ olderThan }: { olderThan: number }, command: Command) => {
      const { prune } = await import("../../app/upkeep/prune.js");
      const pruned = await inContext(command, (context) => prune(context, olderThan));
      const invoices = pruned.reduce((sum, proposal) => sum + proposal.invoices, 0);
      printResult(command, { pruned: pruned.map(({ id }) => id), invoices }, () =>
        pruned.length > 0
          ? `Pruned ${countText(pruned.length, "proposal")} with ${countText(invoices, "invoice line")}. Their figures stay.`
          : "There is nothing to prune.",
      );
    });
}
