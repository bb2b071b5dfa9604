import type { Command } from "commander";
import { decides } from "../../decision-command.js";
import { examples } from "../../output.js";

export function register(parent: Command): void {
  decides(parent.command("cancel"), "cancelled", () => "Its invoices are free for the next run.")
    .description("drop an open proposal and free its invoices")
    .addHelpText("after", examples("setoff proposals cancel 12"));
}
