#!/usr/bin/env node
import { Command } from "commander";
import { config } from "dotenv";
import { VERSION } from "../app/version.js";
import { refuseAmbiguousAmounts } from "./amount-flags.js";
import { examples } from "./output.js";
import { registerCommands } from "./register-commands.js";
import { reportFailure } from "./report-failure.js";

config({ quiet: true });

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program = new Command("setoff")
  .description("Clear debts between companies: settle the most for the least financing.")
  .version(VERSION)
  .option("--json", "print the result as JSON")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride()
  .hook("preAction", (_program, command) => refuseAmbiguousAmounts(command))
  .addHelpText(
    "after",
    examples(
      "setoff demo",
      "setoff solve invoices.csv --inclusion 0.35 --out selection.csv",
      "setoff ingest invoices/ && setoff run --budget 250000.00",
      'setoff sql "select * from setoff.proposals"',
    ),
  );

try {
  await registerCommands(program, new URL("./commands/", import.meta.url), process.argv[2]);
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error, program.opts().json === true);
}
