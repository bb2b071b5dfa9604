import { Readable } from "node:stream";
import type { Command } from "commander";
import { UsageError } from "../../domain/errors.js";
import { writeWhole } from "../../report/files/write-whole.js";
import { parseDay } from "../options/dates.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, printable, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { countText } from "../text/figures.js";

const INVOICES_MAX = 20_000_000;
const DAYS_MAX = 3650;
const DEFAULT_FIRST_DATE = "2026-01-01";
const DEFAULT_INVOICES = 16_680;

export function register(program: Command): void {
  program
    .command("generate")
    .description("make up a trade network as CSV, for trials and benchmarks")
    .option("--invoices <count>", "how many invoices", wholeNumber(1, INVOICES_MAX), DEFAULT_INVOICES)
    .option("--seed <number>", "the same seed gives the same file", wholeNumber(0, Number.MAX_SAFE_INTEGER), 1)
    .option("--dates-from <date>", "add issue dates over the 30 days from this one, and due dates", parseDay)
    .option(
      "--days <count>",
      `lasting trade over this many days, from --dates-from or ${DEFAULT_FIRST_DATE}`,
      wholeNumber(1, DAYS_MAX),
    )
    .option("--out <file>", "where to write (default: standard output)")
    .addHelpText("after", "\nThe paper's networks have 333, 3325, 16680, 66382, 133497 and 145540 invoices.")
    .addHelpText(
      "after",
      examples(
        "setoff generate --invoices 145540 --seed 7 --out network.csv",
        "setoff generate --dates-from 2026-01-01 | setoff solve - --inclusion 0.35",
        "setoff generate --days 365 --dates-from 2025-01-01 --out year.csv",
      ),
    )
    .action(generate);
}

interface GenerateFlags {
  readonly invoices: number;
  readonly seed: number;
  readonly datesFrom?: string;
  readonly days?: number;
  readonly out?: string;
}

async function generate({ out, ...flags }: GenerateFlags, command: Command): Promise<void> {
  const recipe = flags.days === undefined ? flags : { datesFrom: DEFAULT_FIRST_DATE, ...flags };
  const { generatedCsv } = await import("../../app/generate/generated-csv.js");
  if (out === undefined || out === "-") {
    if (command.optsWithGlobals().json) throw new UsageError("with --json, give --out a file for the CSV");
    Readable.from(generatedCsv(recipe)).pipe(process.stdout);
    return;
  }
  await withProgress((progress) => writeWhole(out, generatedCsv(recipe, progress)));
  const { invoices, seed } = recipe;
  const count = countText(invoices, "invoice");
  printResult(command, { file: out, invoices, seed }, () => `Wrote ${count} to ${printable(out)}.`);
}
