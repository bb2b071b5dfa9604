import type { Command } from "commander";
import { examine } from "../../operations/definitions/status.js";
import { EXIT_FAILED, examples, formatTable, printResult } from "../output.js";
import { perform } from "../perform.js";

export function register(program: Command): void {
  program
    .command("doctor")
    .description("check that the ledger and the graph can be reached and agree; exit 1 if a check fails")
    .addHelpText("after", examples("setoff doctor", "setoff doctor --json"))
    .action(async (_options: unknown, command: Command) => {
      const { checks } = await perform(command, examine);
      const rows = checks.map(({ check, status, detail }) => [check, status, detail]);
      printResult(command, { checks }, () => formatTable(["Check", "Status", "Detail"], rows));
      if (checks.some(({ status }) => status === "failed")) process.exitCode = EXIT_FAILED;
    });
}
