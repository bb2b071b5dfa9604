import type { Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { addRunOptions, runRequestOf } from "../run-options.js";
import { storedProposalJson, storedProposalText } from "../stored-proposal-output.js";

export function register(program: Command): void {
  addRunOptions(program.command("run"))
    .description("clear the ledger's open invoices and store a proposal for each currency")
    .option("--out <file>", "also save the settled invoices as CSV")
    .addHelpText(
      "after",
      examples(
        "setoff run --inclusion 0.35",
        "setoff run --budget 250000.00 --members-only --due-until today+30 --overdue-first",
      ),
    )
    .action(async ({ out }: { out?: string }, command: Command) => {
      const request = runRequestOf(command);
      const { runOnce } = await import("../../app/proposals/run/run-once.js");
      const { runId, proposals } = await withProgress((progress) =>
        runOnce(readStoreSettings(), request, out, progress),
      );
      printResult(command, { run_id: runId, proposals: proposals.map(storedProposalJson) }, () =>
        proposals.length === 0
          ? "No invoice is open and eligible, so there is nothing to propose."
          : proposals
              .map(
                (proposal) =>
                  `${storedProposalText(proposal)}\n\nTo settle it: setoff proposals confirm ${proposal.id}`,
              )
              .join("\n\n"),
      );
    });
}
