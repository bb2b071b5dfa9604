import type { Command } from "commander";
import type { Context } from "../../app/context.js";
import type { RunResult } from "../../app/proposals/run/run-clearing.js";
import type { NamedCover } from "../../domain/cover.js";
import { SetoffError } from "../../domain/errors.js";
import { checkWritable } from "../../report/files/write-whole.js";
import { coversJson, coversText } from "../covers-output.js";
import { inContext } from "../in-context.js";
import { leftOutJson, leftOutText } from "../left-out-output.js";
import { readLimitsFile, tellOfUnmatchedLimits } from "../limits-file.js";
import { examples, printResult } from "../output.js";
import { addRunOptions, runRequestOf } from "../run-options.js";
import { policyFilesOf, readSettlementFiles, tellOfSettlement } from "../settlement-options.js";
import { goalOf } from "../solve-options.js";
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
        "setoff run --goal EUR=budget:250000 --goal USD=inclusion:0.2 --cash cash.csv",
        "setoff run --netting --rates eurofxref.csv --base-currency EUR",
      ),
    )
    .action(async ({ out }: { out?: string }, command: Command) => {
      // The variable is often set for the schedule, and must not change a run that has a goal for every currency.
      if (command.getOptionValueSource("goal") === "env" && goalOf(command)) command.setOptionValue("goal", undefined);
      const request = runRequestOf(command);
      if (out !== undefined) await checkWritable(out, policyFilesOf(command));
      const limitTable = readLimitsFile(command);
      const settlementTables = readSettlementFiles(command, request);
      // The run throws these failures, and records them as its own.
      await Promise.allSettled([limitTable, settlementTables]);
      const { coversIn } = await import("../../app/proposals/look-up.js");
      const { postReading } = await import("../../app/status/read-status.js");
      const { runClearing } = await import("../../app/proposals/run/run-clearing.js");
      const { runId, proposals, leftOut, unmatchedLimits, covers, ...notices } = await inContext(
        command,
        async (context) => {
          const result = await runClearing(context, request, {
            limitTable,
            settlementTables,
            onBegin: () => postReading(context),
          });
          if (out !== undefined) await saveSelection(context, result, out);
          return { ...result, covers: await coversIn(context, result.proposals) };
        },
      );
      printResult(
        command,
        {
          run_id: runId,
          proposals: proposals.map((proposal, index) => ({
            ...storedProposalJson(proposal),
            ...coversJson(proposal, covers[index]),
          })),
          left_out: leftOutJson(leftOut),
          unmatched_limits: tellOfUnmatchedLimits(unmatchedLimits),
          ...tellOfSettlement(notices),
        },
        () => [...leftOutText(leftOut), ...proposalsText(proposals, covers)].join("\n\n"),
      );
    });
}

function proposalsText(proposals: RunResult["proposals"], covers: readonly (NamedCover[] | null)[]): string[] {
  if (proposals.length === 0) return ["No invoice is open and eligible, so there is nothing to propose."];
  return proposals.flatMap((proposal, index) => [
    storedProposalText(proposal),
    ...coversText(proposal, covers[index]),
    `To settle it: setoff proposals confirm ${proposal.id}`,
  ]);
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
