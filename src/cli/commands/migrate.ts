import type { Command } from "commander";
import { migrate } from "../../operations/definitions/upkeep.js";
import { examples, printResult } from "../output.js";
import { perform } from "../perform.js";

export function register(program: Command): void {
  program
    .command("migrate")
    .description("create or upgrade the ledger's schema now, which any other command would do when it starts")
    .addHelpText("after", examples("setoff migrate"))
    .action(async (_flags: unknown, command: Command) => {
      const { applied, schema } = await perform(command, migrate);
      printResult(command, { applied, schema }, () =>
        applied.length > 0 ? `Applied ${applied.join(", ")}.` : `The schema is up to date (${schema}).`,
      );
    });
}
