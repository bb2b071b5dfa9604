import { type Command, InvalidArgumentError } from "commander";
import type { FrontierDebts } from "../../app/reports/frontier-debts.js";
import { UsageError } from "../../domain/errors.js";
import { DEFAULT_INCLUSIONS } from "../../domain/frontier.js";
import { defaultSolveOptions } from "../../engine/solve-options.js";
import { checkWritable } from "../../report/files/write-whole.js";
import { ambiguousAmountsOf } from "../amount-flags.js";
import { batchJson } from "../batch-output.js";
import { frontierJson, frontierText } from "../frontier-output.js";
import { inContext } from "../in-context.js";
import { readLimitsFile, tellOfUnmatchedLimits } from "../limits-file.js";
import { parseShare } from "../number-arguments.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import { addEligibilityOptions, eligibilityRulesOf } from "../run-options.js";
import { isSwitchedOn } from "../setting.js";
import { borrowSolveOptions } from "../solve-options.js";
import { tableListener } from "../table-readings.js";
import { tellOfInput } from "../tell-of-input.js";

const INCLUSIONS_MAX = 100;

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
  const { inclusions = DEFAULT_INCLUSIONS, paper = false, out, svg, limits, seed, threads = null } = command.opts();
  const options = { seed, threads, partial: isSwitchedOn(command, "partial") };
  if (paper && options.partial)
    throw new UsageError("the paper's strategies settle whole invoices: drop --paper or --partial");
  if (out !== undefined && out === svg) throw new UsageError("--out and --svg name the same file");
  for (const path of [out, svg]) if (path !== undefined) await checkWritable(path, limits ? [...paths, limits] : paths);
  const { debts, summary, unmatchedLimits } = await readDebts(paths, command);
  const { drawFrontiers } = await import("../../app/reports/draw-frontiers.js");
  const frontiers = await withProgress((progress) =>
    drawFrontiers(debts, { inclusions, withPaper: paper, options }, progress),
  );
  // Input that could not be read at all must not wipe an earlier chart.
  if (debts.length > 0 || !summary?.counts.rejected) {
    const { writeFrontiers } = await import("../../report/write-frontiers.js");
    await writeFrontiers(frontiers, { csvPath: out, svgPath: svg });
  }
  if (summary) tellOfInput(command, summary);
  printResult(
    command,
    {
      frontiers: frontiers.map(frontierJson),
      input: summary && batchJson(summary),
      unmatched_limits: tellOfUnmatchedLimits(unmatchedLimits),
    },
    () => (frontiers.length > 0 ? frontiers.map(frontierText).join("\n\n") : "No invoice is open and eligible."),
  );
}

/** With no paths, the ledger's open invoices. */
async function readDebts(paths: string[], command: Command): Promise<FrontierDebts> {
  const { defaultLimit, currencies } = command.opts();
  const ambiguous = ambiguousAmountsOf(command);
  const limitRows = await readLimitsFile(command);
  const { debtsInDocuments, debtsInLedger } = await import("../../app/reports/frontier-debts.js");
  if (paths.length > 0) {
    const { readDocuments } = await import("../../feeds/read-documents.js");
    const documents = readDocuments(paths, readOptionsOf(command), tableListener(command));
    return withProgress((progress) =>
      debtsInDocuments(
        { documents, limitRows, defaultLimit, ambiguous: ambiguous.filter(({ key }) => key === "defaultLimit") },
        progress,
      ),
    );
  }
  const options = defaultSolveOptions({ inclusion: 1 });
  const request = {
    options,
    currencies,
    eligibility: eligibilityRulesOf(command),
    limits: { defaultLimit },
    ambiguous,
  };
  return inContext(command, (context) => debtsInLedger(context, request, limitRows));
}

function parseInclusions(text: string): number[] {
  const shares = new Set(text.split(",").map((share) => parseShare(share.trim())));
  if (shares.size > INCLUSIONS_MAX) throw new InvalidArgumentError(`At most ${INCLUSIONS_MAX} shares.`);
  return [...shares];
}

function refuseEligibilityFlags(command: Command): void {
  const names = ["currencies", ...Object.keys(eligibilityRulesOf(command))];
  const given = command.options.find(
    (option) =>
      names.includes(option.attributeName()) && command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given) throw new UsageError(`${given.long} chooses among the ledger's invoices, so it does not go with files`);
}
