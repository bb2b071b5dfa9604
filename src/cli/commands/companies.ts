import type { Command } from "commander";
import { registerCommands } from "../register-commands.js";

export function register(program: Command): Promise<void> {
  const group = program.command("companies").description("names, membership, bank accounts and credit limits");
  return registerCommands(group, new URL("./companies/", import.meta.url));
}
