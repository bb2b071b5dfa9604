import { Command } from "commander";
import { config } from "dotenv";
import { VERSION } from "../app/version.js";
import { learnFlags } from "./flag-names.js";
import { beginResult, examples } from "./output.js";
import { registerCommands } from "./register-commands.js";
import { reportFailure } from "./report-failure.js";

/** Runs one command line, and leaves its exit code in `process.exitCode`. */
export async function runProgram(args: readonly string[]): Promise<void> {
  config({ quiet: true });
  beginResult();
  const program = bareProgram();
  try {
    await registerCommands(program, new URL("./commands/", import.meta.url), args[0]);
    learnFlags(program);
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = reportFailure(error, program.opts().json === true);
  }
}

function bareProgram(): Command {
  return new Command("setoff")
    .description("Clear debts between companies: settle the most for the least financing.")
    .version(VERSION)
    .option("--json", "print the result as JSON")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "setoff demo",
        "setoff solve invoices.csv --inclusion 0.35 --out selection.csv",
        "setoff ingest invoices/ && setoff run --budget 250000.00",
        'setoff sql "select * from setoff.proposals"',
      ),
    );
}
