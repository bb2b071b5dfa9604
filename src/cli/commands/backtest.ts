import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { BacktestRequest } from "../../app/backtest/run-backtests.js";
import { UsageError } from "../../domain/errors.js";
import { unmatchedLimitRecord } from "../../domain/limit-table.js";
import { type LoanTerms, parseRate } from "../../domain/loan-terms.js";
import { type RunQuestion, readLimitUpload, solveOptionsOf } from "../../operations/inputs/clearing.js";
import { TableLog } from "../../operations/views/table-readings.js";
import { backtestReportJson } from "../../report/backtest/backtest-json.js";
import { assumedSentence } from "../../report/backtest/wording.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { parseDay } from "../options/dates.js";
import { numberWhere, wholeNumber } from "../options/numbers.js";
import { addReadOptions, readOptionsOf } from "../options/reading.js";
import { maxExposureOption, pathsIn, questionOf } from "../options/run.js";
import { setting } from "../options/setting.js";
import { borrowSolveOptions } from "../options/solve.js";
import { EXIT_INPUT_REJECTED, examples, printResult } from "../output.js";
import { printNotice, withProgress } from "../progress.js";
import { backtestText } from "../text/backtest.js";
import { tellOfInput } from "../text/batch.js";
import { tellOfClearing } from "../text/clearing.js";

const POLICIES_MAX = 24;
const DEFAULT_TERM_DAYS = 30;
const DEFAULT_FULL_NIGHTS = 31;
const parseDays = wholeNumber(1, 3650);

interface BacktestFlags {
  readonly hurdle?: number[];
  readonly every?: number[];
  readonly from?: string;
  readonly until?: string;
  readonly termDays: number;
  readonly fullNights?: number;
  readonly loanDays: LoanTerms["days"];
  readonly interest?: bigint;
  readonly fee?: bigint;
  readonly limits?: string;
  readonly out?: string;
  readonly report?: string;
}

export function register(program: Command): void {
  const backtest = program
    .command("backtest")
    .description("replay dated invoices night by night, with no database: what would clearing have done?")
    .argument("<file...>", "invoices with issue dates, as for solve")
    .addOption(
      setting("--hurdle <ratios>", "lend only where a unit settles this many; compare several as 2,2.5,4").argParser(
        listOf(numberWhere(() => true, "such as 2.5")),
      ),
    )
    .option("--every <days>", "days from one night to the next; compare several as 1,7 (default: 1)", listOf(parseDays))
    .option("--from <date>", "the first night (default: the first date of issue)", parseDay)
    .option("--until <date>", "no night after this date (default: until one has seen the last invoice)", parseDay)
    .option(
      "--term-days <days>",
      "an invoice with no due date is due this long after issue",
      parseDays,
      DEFAULT_TERM_DAYS,
    )
    .option(
      "--loan-days <days>",
      "loans come back after so many days, or when the invoices that they paid were due",
      (text) => (text === "invoices" ? text : parseDays(text)),
      "invoices",
    )
    .option("--interest <rate>", "simple interest for a year, such as 9% (default: none)", parsePercent)
    .option("--fee <rate>", "charged once on each loan, such as 0.5% (default: none)", parsePercent)
    .option(
      "--full-nights <count>",
      `so many nights are searched as by run, and later ones quickly (default: ${DEFAULT_FULL_NIGHTS}, or all if lending is capped)`,
      wholeNumber(0, Number.MAX_SAFE_INTEGER),
    )
    .option("--out <file>", "save the settled invoices by night as CSV")
    .option("--report <file>", "save one HTML page with charts");
  borrowSolveOptions(backtest, ["inclusion", "budget", "partial", "limits", "default-limit", "seed"]);
  addReadOptions(backtest.addOption(maxExposureOption()))
    .addHelpText(
      "after",
      examples(
        "setoff backtest last-year.csv --hurdle 2.5 --interest 9% --report backtest.html",
        "setoff backtest last-year.csv --hurdle 2,2.5,4 --every 1,7 --max-exposure 500000.00",
      ),
    )
    .action(showBacktests);
}

async function showBacktests(paths: string[], { out, report }: BacktestFlags, command: Command): Promise<void> {
  const { question, uploads } = questionOf(command);
  const request = requestOf(question, command.opts());
  if (out !== undefined && report !== undefined && resolve(out) === resolve(report))
    throw new UsageError("--out and --report name the same file");
  for (const path of [out, report]) if (path !== undefined) await checkWritable(path, [...paths, ...pathsIn(uploads)]);
  const log = new TableLog();
  const limitRows = await readLimitUpload(question, uploads, log.listener);
  const { readDocuments } = await import("../../feeds/read-documents.js");
  const { judgeDocuments } = await import("../../app/intake/networks-of-documents.js");
  const { runBacktests } = await import("../../app/backtest/run-backtests.js");
  const documents = readDocuments(paths, { ...readOptionsOf(command), asIssued: true }, log.listener);
  const judged = await withProgress((progress) => judgeDocuments(documents, progress));
  const input = tellOfInput(command, judged.summary);
  const result = await withProgress((progress) => runBacktests(judged, { ...request, limitRows }, progress));

  const { conflict, held, rejected } = judged.summary.counts;
  if (report !== undefined) {
    const { backtestHtml } = await import("../../report/backtest/backtest-html.js");
    await writeWhole(report, backtestHtml(result, conflict + held + rejected));
  }
  if (out !== undefined) {
    const { backtestCsv } = await import("../../report/backtest/backtest-csv.js");
    await writeWhole(out, backtestCsv(result.backtests, request.policies.length > 1));
  }
  for (const undated of result.assumed.filter(({ kind }) => kind === "no_issue_date")) {
    printNotice(`Warning: ${assumedSentence(undated, result.terms)}`);
    process.exitCode = EXIT_INPUT_REJECTED;
  }
  const remarks = { unmatched_limits: result.unmatchedLimits.map(unmatchedLimitRecord), warnings: result.warnings };
  tellOfClearing(remarks);
  printResult(command, log.addedTo({ ...backtestReportJson(result), input, ...remarks }), () => backtestText(result));
}

function requestOf(question: RunQuestion, flags: BacktestFlags): BacktestRequest {
  const { hurdle: hurdles = [undefined], every = [1], from, until, termDays } = flags;
  if ((flags.hurdle ?? question.budget ?? question.inclusion) === undefined)
    throw new UsageError("give a goal for the nights: --hurdle 2.5, --budget 10000.00 or --inclusion 0.35");
  if (hurdles.length * every.length > POLICIES_MAX)
    throw new UsageError(`--hurdle and --every make more than ${POLICIES_MAX} policies to compare`);
  const options = hurdles.map((hurdle) => solveOptionsOf({ ...question, hurdle }));
  // Under a cap the answer rests on fine balances, and a quick search misses about a tenth of it.
  const isCapped = (question.budget ?? question.max_exposure ?? question.default_limit ?? flags.limits) !== undefined;
  const fullNights = flags.fullNights ?? (isCapped || question.partial ? null : DEFAULT_FULL_NIGHTS);
  const loans = { days: flags.loanDays, interest: flags.interest ?? 0n, fee: flags.fee ?? 0n };
  return {
    policies: options.flatMap(({ goal }) => every.map((everyDays) => ({ goal, everyDays }))),
    options: options[0],
    terms: { loans, termDays, fullNights, from, until, maxExposure: question.max_exposure },
    defaultLimit: question.default_limit,
    ambiguous: question.ambiguous_amounts,
  };
}

/** Values joined by commas, or given by repeating the flag. */
function listOf(parse: (text: string) => number): (text: string, earlier?: number[]) => number[] {
  return (text, earlier = []) => [...new Set([...earlier, ...text.split(",").map((part) => parse(part.trim()))])];
}

function parsePercent(text: string): bigint {
  const rate = parseRate(text);
  if (rate === null) throw new InvalidArgumentError("Expected a percentage with its sign, such as 9% or 0.5%.");
  return rate;
}
