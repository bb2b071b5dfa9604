import { Readable } from "node:stream";
import { type Command, InvalidArgumentError } from "commander";
import { UsageError } from "../../domain/errors.js";
import { groupThousands } from "../../domain/money.js";
import { wholeNumber } from "../number-arguments.js";
import { examples, printable, printResult } from "../output.js";
import { withProgress } from "../progress.js";

const MAX_INVOICES = 20_000_000;
const DEFAULT_INVOICES = 16_680;

export function register(program: Command): void {
  program
    .command("generate")
    .description("make up a trade network as CSV, for trials and benchmarks")
    .option("--invoices <count>", "how many invoices", wholeNumber(1, MAX_INVOICES), DEFAULT_INVOICES)
    .option("--seed <number>", "the same seed gives the same file", wholeNumber(0, Number.MAX_SAFE_INTEGER), 1)
    .option("--dates-from <date>", "add issue dates over the 30 days from this one, and due dates", isoDate)
    .option("--out <file>", "where to write (default: standard output)")
    .addHelpText("after", "\nThe paper's networks have 333, 3325, 16680, 66382, 133497 and 145540 invoices.")
    .addHelpText(
      "after",
      examples(
        "setoff generate --invoices 145540 --seed 7 --out network.csv",
        "setoff generate --dates-from 2026-01-01 | setoff solve - --inclusion 0.35",
      ),
    )
    .action(generate);
}

interface Options {
  readonly invoices: number;
  readonly seed: number;
  readonly datesFrom?: string;
  readonly out?: string;
}

async function generate({ out, ...recipe }: Options, command: Command): Promise<void> {
  if (out === undefined || out === "-") {
    if (command.optsWithGlobals().json) throw new UsageError("with --json, give --out a file for the CSV");
    const { generatedCsv } = await import("../../app/operations/generate/generated-csv.js");
    Readable.from(generatedCsv(recipe)).pipe(process.stdout);
    return;
  }
  const { writeGenerated } = await import("../../app/operations/generate/write-generated.js");
  await withProgress((progress) => writeGenerated(out, recipe, progress));
  const { invoices, seed } = recipe;
  const count = `${groupThousands(String(invoices))} invoice${invoices === 1 ? "" : "s"}`;
  printResult(command, { file: out, invoices, seed }, () => `Wrote ${count} to ${printable(out)}.`);
}

function isoDate(text: string): string {
  const isReal = /^(19|2\d)\d\d-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);
  if (!isReal) throw new InvalidArgumentError("Expected a date such as 2026-01-31.");
  return text;
}
