import { type Command, InvalidArgumentError } from "commander";
import type { z } from "../../app/zod.js";
import { UsageError } from "../../domain/errors.js";
import { DEFAULT_INCLUSIONS, INCLUSIONS_MAX } from "../../domain/frontier.js";
import { snakeCase } from "../../domain/key-case.js";
import { unmatchedLimitRecord } from "../../domain/limit-table.js";
import { drawFrontier } from "../../operations/definitions/runs.js";
import { ELIGIBILITY_FIELDS, readLimitUpload, solveOptionsOf } from "../../operations/inputs/clearing.js";
import type { OutputOf } from "../../operations/invoke.js";
import type { MadeFile, Uploads } from "../../operations/operation.js";
import type { BatchJson } from "../../operations/views/batch.js";
import { frontierJson } from "../../operations/views/clearing.js";
import { TableLog } from "../../operations/views/table-readings.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { FRONTIER_FILES, frontierFiles } from "../../report/frontier-files.js";
import { parseShare } from "../options/numbers.js";
import { addReadOptions, readOptionsOf } from "../options/reading.js";
import { addEligibilityOptions, pathsIn, questionOf } from "../options/run.js";
import { borrowSolveOptions } from "../options/solve.js";
import { examples, printResult } from "../output.js";
import { performForFiles } from "../perform.js";
import { withProgress } from "../progress.js";
import { tellOfInput } from "../text/batch.js";
import { tellOfClearing } from "../text/clearing.js";
import { frontierText } from "../text/frontier.js";

export function register(program: Command): void {
  const frontier = program
    .command("frontier")
    .description("show the financing that each inclusion needs, and the least that it could need")
    .argument("[file...]", "invoices, as for solve (default: the ledger's open invoices, as for run)")
    .option(
      "--inclusions <shares>",
      "the shares to solve for, joined by commas (default: 0.1,0.2,...,1)",
      parseInclusions,
    )
    .option("--paper", "also trace the strategies paper-add and paper-remove")
    .option("--out <file>", "save the points as CSV")
    .option("--svg <file>", "save a chart of financing and amplification");
  borrowSolveOptions(frontier, ["partial", "limits", "default-limit", "seed", "threads"]);
  addEligibilityOptions(addReadOptions(frontier))
    .addHelpText(
      "after",
      examples(
        "setoff frontier invoices.csv --svg frontier.svg",
        "setoff frontier --inclusions 0.2,0.3,0.4 --paper --out frontier.csv",
      ),
    )
    .action(showFrontiers);
}

async function showFrontiers(paths: string[], _flags: unknown, command: Command): Promise<void> {
  if (paths.length > 0) refuseEligibilityFlags(command);
  const { question, uploads } = questionOf(command);
  const { out, svg } = command.opts();
  const wanted = { csv: out !== undefined, chart: svg !== undefined, ambiguous_amounts: question.ambiguous_amounts };
  drawFrontier.check?.({ ...question, ...wanted }, uploads);
  if (out !== undefined && out === svg) throw new UsageError("--out and --svg name the same file");
  for (const path of [out, svg]) if (path !== undefined) await checkWritable(path, [...paths, ...pathsIn(uploads)]);
  const { output, files } =
    paths.length > 0
      ? await drawFromFiles(command, paths, { ...question, ...wanted }, uploads)
      : await performForFiles(command, drawFrontier, wanted, uploads);
  for (const [name, content] of files) await writeWhole(name === FRONTIER_FILES.csv ? out : svg, content);
  tellOfClearing(output);
  const { frontiers, ...rest } = output;
  printResult(command, { frontiers, input: null, ...rest }, () =>
    frontiers.length > 0 ? frontiers.map(frontierText).join("\n\n") : "No invoice is open and eligible.",
  );
}

/** What the operation gives for the ledger, for files and with no database. */
async function drawFromFiles(
  command: Command,
  paths: string[],
  { inclusions = [...DEFAULT_INCLUSIONS], paper = false, ...question }: z.output<typeof drawFrontier.input>,
  uploads: Uploads,
): Promise<{ output: OutputOf<typeof drawFrontier> & { input: BatchJson }; files: Iterable<MadeFile> }> {
  const { debtsInDocuments } = await import("../../app/reports/frontier-debts.js");
  const { drawFrontiers } = await import("../../app/reports/draw-frontiers.js");
  const { readDocuments } = await import("../../feeds/read-documents.js");
  const log = new TableLog();
  const source = {
    limitRows: await readLimitUpload(question, uploads, log.listener),
    documents: readDocuments(paths, readOptionsOf(command), log.listener),
    defaultLimit: question.default_limit,
    ambiguous: question.ambiguous_amounts?.filter(({ key }) => key === "defaultLimit"),
  };
  const { debts, summary, unmatchedLimits } = await withProgress((progress) => debtsInDocuments(source, progress));
  const input = tellOfInput(command, summary);
  const request = { inclusions, withPaper: paper, options: solveOptionsOf({ ...question, inclusion: 1 }) };
  const frontiers = await withProgress((progress) => drawFrontiers(debts, request, { progress }));
  const output = {
    frontiers: frontiers.map(frontierJson),
    input,
    unmatched_limits: unmatchedLimits.map(unmatchedLimitRecord),
  };
  // Input that could not be read at all must not wipe an earlier chart.
  return {
    output: log.addedTo(output),
    files: debts.length > 0 || input.rejected === 0 ? await frontierFiles(frontiers, question) : [],
  };
}

function parseInclusions(text: string): number[] {
  const shares = new Set(text.split(",").map((share) => parseShare(share.trim())));
  if (shares.size > INCLUSIONS_MAX) throw new InvalidArgumentError(`At most ${INCLUSIONS_MAX} shares.`);
  return [...shares];
}

function refuseEligibilityFlags(command: Command): void {
  const given = command.options.find(
    (option) =>
      snakeCase(option.attributeName()) in ELIGIBILITY_FIELDS &&
      command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given) throw new UsageError(`${given.long} chooses among the ledger's invoices, so it does not go with files`);
}
