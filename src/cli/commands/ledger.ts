import type { Command } from "commander";
import { examples } from "../output.js";
import { registerCommands } from "../register-commands.js";

export async function register(program: Command): Promise<void> {
  const ledger = program
    .command("ledger")
    .description("move the whole ledger between the embedded store and Postgres, or to another machine")
    .addHelpText("after", examples("setoff ledger export ledger.gz", "setoff ledger import ledger.gz"));
  await registerCommands(ledger, new URL("./ledger/", import.meta.url));
}
