import type { Command } from "commander";
import type { Context } from "../../app/context.js";
import type { RunResult } from "../../app/proposals/run/run-clearing.js";
import { SetoffError } from "../../domain/errors.js";
import { checkWritable } from "../../report/files/write-whole.js";
import { inContext } from "../in-context.js";
import { leftOutJson, leftOutText } from "../left-out-output.js";
import { readLimitsFile, tellOfUnmatchedLimits } from "../limits-file.js";
import { examples, printResult } from "../output.js";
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
      if (out !== undefined) await checkWritable(out, request.limits?.file ? [request.limits.file] : []);
      const limitTable = readLimitsFile(command);
      // The run throws this failure, and records it as its own.
      await limitTable.catch(() => {});
      const { runClearing } = await import("../../app/proposals/run/run-clearing.js");
      const { runId, proposals, leftOut, unmatchedLimits } = await inContext(command, async (context) => {
        const result = await runClearing(context, request, { limitTable });
        if (out !== undefined) await saveSelection(context, result, out);
        return result;
      });
      printResult(
        command,
        {
          run_id: runId,
          proposals: proposals.map(storedProposalJson),
          left_out: leftOutJson(leftOut),
          unmatched_limits: tellOfUnmatchedLimits(unmatchedLimits),
        },
        () => [...leftOutText(leftOut), ...proposalsText(proposals)].join("\n\n"),
      );
    });
}

function proposalsText(proposals: RunResult["proposals"]): string[] {
  if (proposals.length === 0) return ["No invoice is open and eligible, so there is nothing to propose."];
  return proposals.map(
    (proposal) => `${storedProposalText(proposal)}\n\nTo settle it: setoff proposals confirm ${proposal.id}`,
  );
}

async function saveSelection(context: Context, { runId, proposals }: RunResult, path: string): Promise<void> {
  const { readSelections } = await import("../../app/proposals/read-selections.js");
  const { writeSelection } = await import("../../report/write-selection.js");
  try {
    await writeSelection(path, await readSelections(context, proposals));
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    const message = `${error.message}\nThe proposals of run ${runId} are stored all the same.`;
    throw new SetoffError(message, { code: error.code, facts: { ...error.facts, run_id: runId } });
  }
}
