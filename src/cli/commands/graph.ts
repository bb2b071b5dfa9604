import type { Command } from "commander";
import { examples } from "../output.js";
import { registerCommands } from "../register-commands.js";

export async function register(program: Command): Promise<void> {
  const graph = program
    .command("graph")
    .description("look after the copy of the open invoices in Neo4j")
    .addHelpText("after", examples("setoff graph rebuild"));
  await registerCommands(graph, new URL("./graph/", import.meta.url));
}
