import type { Command } from "commander";
import type { Cover, NamedCover } from "../../domain/cover.js";
import { unmatchedLimitRecord } from "../../domain/limit-table.js";
import { payablesOf } from "../../domain/network.js";
import { onlyLends } from "../../domain/proposal.js";
import {
  readLimitUpload,
  readSettlementUploads,
  settlementSettingsOf,
  solveOptionsOf,
} from "../../operations/inputs/clearing.js";
import { proposalJson } from "../../operations/views/proposal.js";
import { TableLog } from "../../operations/views/table-readings.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import type { Selection } from "../../report/selection-csv.js";
import { addReadOptions, readOptionsOf } from "../options/reading.js";
import { addSettlementOptions, pathsIn, questionOf } from "../options/run.js";
import { addSolveOptions } from "../options/solve.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { tellOfInput } from "../text/batch.js";
import { tellOfClearing } from "../text/clearing.js";
import { proposalText } from "../text/proposal.js";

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
      const { question, uploads } = questionOf(command);
      const { netting } = settlementSettingsOf(question, uploads);
      const options = solveOptionsOf(question);
      if (out !== undefined) await checkWritable(out, [...paths, ...pathsIn(uploads)]);
      const log = new TableLog();
      const limitRows = await readLimitUpload(question, uploads, log.listener);
      const { solveDocuments } = await import("../../app/proposals/solve-documents.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const request = {
        ...(await readSettlementUploads(question, uploads, log.listener)),
        ...{ netting, options, limitRows, ambiguous: question.ambiguous_amounts, defaultLimit: question.default_limit },
        documents: readDocuments(paths, readOptionsOf(command), log.listener),
      };
      const { proposals, selections, summary, unmatchedLimits, unmatchedCash, warnings } = await withProgress(
        (progress) => solveDocuments(request, progress, onFirstCtrlC),
      );
      // This throws at input that could not be read at all, which must not wipe an earlier selection.
      const input = tellOfInput(command, summary);
      if (out !== undefined)
        await writeWhole(out, (await import("../../report/selection-csv.js")).selectionCsv(selections));
      const solved = proposals.map((proposal, index) =>
        proposalJson(proposal, onlyLends(proposal) ? null : namedCovers(proposal.covers, selections[index])),
      );
      const unmatched = {
        unmatched_limits: unmatchedLimits.map(unmatchedLimitRecord),
        warnings,
        unmatched_cash: unmatchedCash.map(unmatchedLimitRecord),
      };
      tellOfClearing(unmatched);
      printResult(command, log.addedTo({ proposals: solved, input, ...unmatched }), () =>
        solved.length === 0 ? "There is no debt to settle." : solved.map(proposalText).join("\n\n"),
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
