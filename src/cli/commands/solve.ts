import type { Command } from "commander";
import { isUnreadable } from "../../domain/admission/batch-summary.js";
import type { Cover, NamedCover } from "../../domain/cover.js";
import { NETTING_GOAL } from "../../domain/goal.js";
import { payablesOf } from "../../domain/network.js";
import { onlyLends } from "../../domain/proposal.js";
import { checkWritable } from "../../report/files/write-whole.js";
import type { Selection } from "../../report/write-selection.js";
import { ambiguousAmountsOf } from "../amount-flags.js";
import { batchJson } from "../batch-output.js";
import { coversJson, coversText } from "../covers-output.js";
import { readLimitsFile, tellOfUnmatchedLimits } from "../limits-file.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { proposalJson, proposalText } from "../proposal-output.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import {
  addSettlementOptions,
  policyFilesOf,
  readSettlementFiles,
  settlementSettingsOf,
  tellOfSettlement,
} from "../settlement-options.js";
import { addSolveOptions, solveOptionsOf } from "../solve-options.js";
import { tableListener } from "../table-readings.js";
import { tellOfInput } from "../tell-of-input.js";

export function register(program: Command): void {
  const solve = program
    .command("solve")
    .description("clear the debts in files, with no database; Ctrl-C gives the best answer so far")
    .argument("<file...>", "tables, e-invoices, archives or folders; - is standard input")
    .option("--out <file>", "save the settled invoices as CSV");
  addSettlementOptions(addSolveOptions(addReadOptions(solve)))
    .addHelpText(
      "after",
      examples(
        "setoff solve invoices.csv --inclusion 0.35 --out selection.csv",
        "setoff solve invoices.xlsx --budget 250000.00 --limits limits.csv --default-limit 5000",
        "setoff solve received/ sent.zip --budget 0 --partial",
        "setoff solve intercompany.csv --netting --rates rates.csv --base-currency EUR",
      ),
    )
    .action(async (paths: string[], { out }: Record<string, string>, command: Command) => {
      const settlement = settlementSettingsOf(command);
      const options = solveOptionsOf(command, settlement.netting ? NETTING_GOAL : undefined);
      if (out !== undefined) await checkWritable(out, [...paths, ...policyFilesOf(command)]);
      const limitRows = await readLimitsFile(command);
      const { solveDocuments } = await import("../../app/proposals/solve-documents.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const request = {
        ...(await readSettlementFiles(command, settlement)),
        netting: settlement.netting,
        ambiguous: ambiguousAmountsOf(command),
        documents: readDocuments(paths, readOptionsOf(command), tableListener(command)),
        options,
        limitRows,
        defaultLimit: command.opts().defaultLimit,
      };
      const { proposals, selections, summary, unmatchedLimits, ...notices } = await withProgress((progress) =>
        solveDocuments(request, progress, onFirstCtrlC),
      );
      // Input that could not be read at all must not wipe an earlier selection.
      if (out !== undefined && !isUnreadable(summary)) {
        const { writeSelection } = await import("../../report/write-selection.js");
        await writeSelection(out, selections);
      }
      tellOfInput(command, summary);
      const covers = proposals.map((proposal, index) =>
        onlyLends(proposal) ? null : namedCovers(proposal.covers, selections[index]),
      );
      printResult(
        command,
        {
          proposals: proposals.map((proposal, index) => ({
            ...proposalJson(proposal),
            ...coversJson(proposal, covers[index]),
          })),
          input: batchJson(summary),
          unmatched_limits: tellOfUnmatchedLimits(unmatchedLimits),
          ...tellOfSettlement(notices),
        },
        () =>
          proposals.length === 0
            ? "There is no debt to settle."
            : proposals
                .flatMap((proposal, index) => [proposalText(proposal), ...coversText(proposal, covers[index])])
                .join("\n\n"),
      );
    });
}

/** Of the companies that the selection touches. */
function namedCovers(covers: readonly Cover[], { network, companyIds, settled }: Selection): NamedCover[] {
  const pays = payablesOf(network, settled);
  return covers.flatMap((cover, index) =>
    pays[index] > 0 || cover.position !== 0n ? { ...cover, company: companyIds[index] } : [],
  );
}

/** A second Ctrl-C finds no listener, and ends the process as usual. */
function onFirstCtrlC(): AbortSignal {
  const interruption = new AbortController();
  process.once("SIGINT", () => interruption.abort());
  return interruption.signal;
}
