import type { Command } from "commander";
import { examples } from "../output.js";
import { registerCommands } from "../register-commands.js";

export async function register(program: Command): Promise<void> {
  const loans = program
    .command("loans")
    .description("see what companies owe the funder, and record their repayments")
    .addHelpText("after", examples("setoff loans list", "setoff loans import repayments.csv", "setoff loans repay 12"));
  await registerCommands(loans, new URL("./loans/", import.meta.url));
}
