import type { Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { examples, printResult } from "../output.js";

export function register(program: Command): void {
  program
    .command("migrate")
    .description("create or upgrade the ledger's schema now, which any other command would do when it starts")
    .addHelpText("after", examples("setoff migrate"))
    .action(async (_flags: unknown, command: Command) => {
      const { migrateLedger } = await import("../../app/operations/migrate-ledger.js");
      const { applied, schema } = await migrateLedger(readStoreSettings());
      printResult(command, { applied, schema }, () =>
        applied.length > 0 ? `Applied ${applied.join(", ")}.` : `The schema is up to date (${schema}).`,
      );
    });
}
