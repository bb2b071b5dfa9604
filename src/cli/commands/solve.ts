import type { Command } from "commander";
import { isUnreadable } from "../../domain/admission/batch-summary.js";
import { checkWritable } from "../../report/files/write-whole.js";
import { batchJson } from "../batch-output.js";
import { readLimitsFile, tellOfUnmatchedLimits } from "../limits-file.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { proposalJson, proposalText } from "../proposal-output.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import { addSolveOptions, solveOptionsOf } from "../solve-options.js";
import { tableListener } from "../table-readings.js";
import { tellOfInput } from "../tell-of-input.js";

export function register(program: Command): void {
  const solve = program
    .command("solve")
    .description("clear the debts in files, with no database; Ctrl-C gives the best answer so far")
    .argument("<file...>", "tables, e-invoices, archives or folders; - is standard input")
    .option("--out <file>", "save the settled invoices as CSV");
  addSolveOptions(addReadOptions(solve))
    .addHelpText(
      "after",
      examples(
        "setoff solve invoices.csv --inclusion 0.35 --out selection.csv",
        "setoff solve invoices.xlsx --budget 250000.00 --limits limits.csv --default-limit 5000",
        "setoff solve received/ sent.zip --budget 0 --partial",
      ),
    )
    .action(async (paths: string[], { out, limits, defaultLimit }: Record<string, string>, command: Command) => {
      const options = solveOptionsOf(command);
      if (out !== undefined) await checkWritable(out, limits ? [...paths, limits] : paths);
      const limitRows = await readLimitsFile(command);
      const { solveDocuments } = await import("../../app/proposals/solve-documents.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const request = {
        documents: readDocuments(paths, readOptionsOf(command), tableListener(command)),
        options,
        limitRows,
        defaultLimit,
      };
      const { proposals, selections, summary, unmatchedLimits } = await withProgress((progress) =>
        solveDocuments(request, progress, onFirstCtrlC),
      );
      // Input that could not be read at all must not wipe an earlier selection.
      if (out !== undefined && !isUnreadable(summary)) {
        const { writeSelection } = await import("../../report/write-selection.js");
        await writeSelection(out, selections);
      }
      tellOfInput(command, summary);
      printResult(
        command,
        {
          proposals: proposals.map(proposalJson),
          input: batchJson(summary),
          unmatched_limits: tellOfUnmatchedLimits(unmatchedLimits),
        },
        () => (proposals.length === 0 ? "There is no debt to settle." : proposals.map(proposalText).join("\n\n")),
      );
    });
}

/** A second Ctrl-C finds no listener, and ends the process as usual. */
function onFirstCtrlC(): AbortSignal {
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  return interruption.signal;
}
