import type { Command } from "commander";
import { examples } from "../output.js";
import { registerCommands } from "../register-commands.js";

export function register(program: Command): Promise<void> {
  const group = program
    .command("feed")
    .description("pull invoices from a drop folder or a provider")
    .addHelpText("after", examples("setoff feed pull", "setoff feed list"));
  return registerCommands(group, new URL("./feed/", import.meta.url));
}
