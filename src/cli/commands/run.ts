import type { Command } from "commander";
import { SetoffError } from "../../domain/errors.js";
import { run } from "../../operations/definitions/runs.js";
import { GOAL_FIELDS } from "../../operations/inputs/clearing.js";
import type { StoredProposalJson } from "../../operations/views/proposal.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { addRunOptions, pathsIn, questionOf } from "../options/run.js";
import { examples, printResult } from "../output.js";
import { performForFiles } from "../perform.js";
import { leftOutText, tellOfClearing } from "../text/clearing.js";
import { storedProposalText } from "../text/proposal.js";

export function register(program: Command): void {
  addRunOptions(program.command("run"))
    .description("clear the ledger's open invoices and store a proposal for each currency")
    .option("--out <file>", "also save the settled invoices as CSV")
    .addHelpText(
      "after",
      examples(
        "setoff run --hurdle 2.5 --max-exposure 1000000.00",
        "setoff run --budget 250000.00 --members-only --due-until today+30 --overdue-first",
        "setoff run --goal EUR=budget:250000 --goal USD=inclusion:0.2 --cash cash.csv",
        "setoff run --netting --rates eurofxref.csv --base-currency EUR",
      ),
    )
    .action(async ({ out }: { out?: string }, command: Command) => {
      // The variable is often set for the schedule, and must not change a run that has a goal for every currency.
      const hasGeneralGoal = GOAL_FIELDS.some(
        (field) => field !== "goal" && command.getOptionValue(field) !== undefined,
      );
      if (command.getOptionValueSource("goal") === "env" && hasGeneralGoal) command.setOptionValue("goal", undefined);
      const { question, uploads } = questionOf(command);
      if (out !== undefined) await checkWritable(out, pathsIn(uploads));
      const given = { ambiguous_amounts: question.ambiguous_amounts, selection: out !== undefined };
      const { output, files } = await performForFiles(command, run, given, uploads);
      for (const [, content] of files)
        await writeWhole(out ?? "", content).catch((error) => failAfterRun(error, output.run_id));
      tellOfClearing(output);
      printResult(command, output, () =>
        [...leftOutText(output.left_out), ...proposalsText(output.proposals)].join("\n\n"),
      );
    });
}

function proposalsText(proposals: readonly StoredProposalJson[]): string[] {
  if (proposals.length === 0) return ["No invoice is open and eligible, so there is nothing to propose."];
  return proposals.flatMap((proposal) => [
    storedProposalText(proposal),
    `To settle it: setoff proposals confirm ${proposal.id}`,
  ]);
}

function failAfterRun(error: unknown, runId: number): never {
  if (!(error instanceof SetoffError)) throw error;
  const message = `${error.message}\nThe proposals of run ${runId} are stored all the same.`;
  throw new SetoffError(message, { code: error.code, facts: { ...error.facts, run_id: runId } });
}
