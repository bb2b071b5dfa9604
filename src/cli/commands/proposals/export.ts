import { join } from "node:path";
import type { Command } from "commander";
import type { FileSet } from "../../../app/reports/export-proposal.js";
import { checkFolder, writeTogether } from "../../../report/files/write-together.js";
import { parseDay } from "../../date-arguments.js";
import { exportJson, exportText, wroteText } from "../../export-output.js";
import { inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { withProgress } from "../../progress.js";
import { proposalArgument } from "../../proposal-arguments.js";
import { setting } from "../../setting.js";

export function register(parent: Command): void {
  parent
    .command("export")
    .description("write company statements, the funder's loan and payout list and, once confirmed, the payment file")
    .addArgument(proposalArgument())
    .option("--out <folder>", "where to write them (default: proposal-ID)")
    .option("--company <id>", "write only this company's statement")
    .addOption(setting("--funder-name <name>", "the holder of the account that payouts come from"))
    .addOption(setting("--funder-iban <iban>", "that account"))
    .addOption(setting("--funder-bic <bic>", "its bank, where the bank wants it named"))
    .option("--execution-date <date>", "the day on which the bank is to pay (default: today)", parseDay)
    .addHelpText(
      "after",
      examples(
        "setoff proposals export 12",
        "setoff proposals export 12 --company IT01234567897 --out outbox",
        'setoff proposals export 12 --funder-name "Network Fund" --funder-iban IT60X0542811101000000123456',
      ),
    )
    .action(async (proposalId: number, options, command: Command) => {
      const { exportProposal, exportStatement } = await import("../../../app/reports/export-proposal.js");
      const folder = options.out ?? `proposal-${proposalId}`;
      checkFolder(folder);
      const request = {
        proposalId,
        funder: { name: options.funderName, iban: options.funderIban, bic: options.funderBic },
        executionDate: options.executionDate,
      };
      if (options.company !== undefined) {
        const files = save(
          folder,
          await inContext(command, (context) => exportStatement(context, proposalId, options.company)),
        );
        return printResult(command, { id: proposalId, files }, () => wroteText(files));
      }
      const { exported, paths } = await withProgress(async (progress) => {
        const exported = await inContext(command, (context) => exportProposal({ ...context, progress }, request));
        return { exported, paths: save(folder, exported) };
      });
      printResult(command, exportJson(exported, paths), () => exportText(exported, paths));
    });
}

function save(folder: string, { entries, files, names }: FileSet): string[] {
  writeTogether(folder, entries, files);
  return names.map((name) => join(folder, name));
}
