import type { Command } from "commander";
import { PRUNING_DAYS_MAX } from "../../domain/stored-proposal.js";
import { prune } from "../../operations/definitions/upkeep.js";
import { dryRunOption } from "../options/common.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, printResult } from "../output.js";
import { perform } from "../perform.js";
import { countText } from "../text/figures.js";

export function register(program: Command): void {
  program
    .command("prune")
    .description(
      "drop the contents of old, closed proposals that were never published or confirmed; keep their figures",
    )
    .requiredOption(
      "--older-than <days>",
      "only those made more than this many days ago",
      wholeNumber(0, PRUNING_DAYS_MAX),
    )
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff prune --older-than 30 --dry-run", "setoff prune --older-than 30"))
    .action(async (_flags: unknown, command: Command) => {
      const output = await perform(command, prune);
      const { pruned, invoices } = output;
      printResult(command, output, () =>
        pruned.length > 0
          ? `Pruned ${countText(pruned.length, "proposal")} with ${countText(invoices, "invoice line")}. Their figures stay.`
          : "There is nothing to prune.",
      );
    });
}
