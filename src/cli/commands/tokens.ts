import type { Command } from "commander";
import { createToken, listTokens, revokeToken } from "../../operations/definitions/users.js";
import { dryRunOption, parseId } from "../options/common.js";
import { examples, formatTable, printable, printResult } from "../output.js";
import { perform } from "../perform.js";
import { printNotice } from "../progress.js";
import { timeText } from "../text/figures.js";

export function register(program: Command): void {
  const group = program
    .command("tokens")
    .description("make and revoke the tokens by which users are known")
    .addHelpText("after", examples("setoff tokens create admin@example.com", "setoff tokens revoke 3"));
  group
    .command("create")
    .description("make a token for a user; it is shown this once")
    .argument("<email>", "the user")
    .option("--label <text>", "what it is for")
    .addOption(dryRunOption())
    .addHelpText("after", examples('setoff tokens create books@example.com --label "accounting system"'))
    .action(async (email: string, _flags: unknown, command: Command) => {
      const made = await perform(command, createToken, { email });
      if (!made.dry_run) printNotice(`Token ${made.id} of ${made.email}. It is not shown again.`);
      printResult(command, made, () => made.token);
    });
  group
    .command("list")
    .description("list your own tokens, or as an admin everybody's")
    .addHelpText("after", examples("setoff tokens list"))
    .action(async (_flags: unknown, command: Command) => {
      const { tokens } = await perform(command, listTokens);
      const rows = tokens.map(({ id, email, label, created_at, revoked_at }) => [
        ...[String(id), email, label ?? "", timeText(created_at)],
        revoked_at ? timeText(revoked_at) : "",
      ]);
      const header = ["Id", "User", "Label", "Made (UTC)", "Revoked (UTC)"];
      printResult(command, { tokens }, () => (rows.length > 0 ? formatTable(header, rows) : "No tokens."));
    });
  group
    .command("revoke")
    .description("end a token, from the next request on")
    .argument("<id>", "the token, as in setoff tokens list", parseId)
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff tokens revoke 3"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const token = await perform(command, revokeToken, { id });
      printResult(command, token, () => printable(`Token ${id} of ${token.email} is revoked.`));
    });
}
