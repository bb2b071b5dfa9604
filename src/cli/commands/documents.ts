import type { Command } from "commander";
import { registerCommands } from "../register-commands.js";

export function register(program: Command): Promise<void> {
  const group = program
    .command("documents")
    .description("list, release or dismiss the documents that ingest held back");
  return registerCommands(group, new URL("./documents/", import.meta.url));
}
