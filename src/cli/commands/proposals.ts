import type { Command } from "commander";
import { examples } from "../output.js";
import { registerCommands } from "../register-commands.js";

export async function register(program: Command): Promise<void> {
  const proposals = program
    .command("proposals")
    .description("look at the stored proposals and act on them")
    .addHelpText(
      "after",
      examples(
        "setoff proposals list",
        "setoff proposals publish 12",
        "setoff proposals withdraw 12 --invoice 2026/118",
        "setoff proposals confirm 13",
      ),
    );
  await registerCommands(proposals, new URL("./proposals/", import.meta.url));
}
