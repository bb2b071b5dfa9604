import type { Command } from "commander";
import { decides } from "../../decision-command.js";
import { examples } from "../../output.js";

export function register(parent: Command): void {
  decides(parent.command("publish"), "published", () => "Its invoices are reserved until it is confirmed or cancelled.")
    .description("mark a proposal as sent to the companies, so that later runs leave it and its invoices alone")
    .addHelpText("after", examples('setoff proposals publish 12 --note "objections until Friday"'));
}
