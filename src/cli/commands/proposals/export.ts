import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { Exported, FileSet } from "../../../app/reports/export-proposal.js";
import { SetoffError } from "../../../domain/errors.js";
import { checkFolder, type NamedFile, writeTogether } from "../../../report/files/write-together.js";
import { planPaymentFiles } from "../../../report/funder/earlier-files.js";
import type { SentFile } from "../../../report/funder/sent-files.js";
import { parseDay } from "../../date-arguments.js";
import { exportJson, exportText, type Saved, wroteText } from "../../export-output.js";
import { inContext } from "../../in-context.js";
import { examples, printResult } from "../../output.js";
import { addPayerOptions, payerSettingsOf } from "../../payer-options.js";
import { withProgress } from "../../progress.js";
import { proposalArgument } from "../../proposal-arguments.js";
import { setting } from "../../setting.js";

export function register(parent: Command): void {
  const exportCommand = parent
    .command("export")
    .description("write company statements, the list of transfers and, once confirmed, bookings and payment files")
    .addArgument(proposalArgument())
    .option("--out <folder>", "where to write them (default: proposal-ID)")
    .option("--company <id>", "write only this company's statement")
    .addOption(setting("--contact <text>", "where companies send questions and objections"))
    .option("--objections-until <date>", "the last day for objections", parseDay)
    .option("--settlement-date <date>", "the day by which pay-ins must arrive, and on which payouts are made", parseDay)
    .option(
      "--sent <file>",
      "a payment file that the bank already has, whose payouts to leave out; repeat it for each",
      (path: string, paths: string[] = []) => [...paths, path],
    )
    .option(
      "--execution-date <date>",
      "the day on which the bank is to pay (default: the settlement date, or today)",
      parseDay,
    )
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
        funder: payerSettingsOf(command, "funder"),
        operator: payerSettingsOf(command, "operator"),
        terms: {
          contact: options.contact,
          objectionsUntil: options.objectionsUntil,
          settlementDate: options.settlementDate,
        },
        sent: options.sent?.map(readSent),
        executionDate: options.executionDate,
      };
      if (options.company !== undefined) {
        const files = save(
          folder,
          await inContext(command, (context) => exportStatement(context, request, options.company)),
        );
        return printResult(command, { id: proposalId, files }, () => wroteText(files));
      }
      const { exported, saved } = await withProgress(async (progress) => {
        const exported = await inContext(command, (context) => exportProposal({ ...context, progress }, request));
        return { exported, saved: saveExport(folder, exported) };
      });
      printResult(command, exportJson(exported, saved), () => exportText(exported, saved));
    });
  for (const payer of ["funder", "operator"] as const) addPayerOptions(exportCommand, payer);
}

function save(folder: string, { entries, files, names }: FileSet): string[] {
  writeTogether(folder, entries, files);
  return names.map((name) => join(folder, name));
}

function saveExport(folder: string, { proposal, paymentFiles, entries, files, names }: Exported): Saved {
  const plan = planPaymentFiles(folder, proposal.id, paymentFiles);
  function* all(): Generator<NamedFile> {
    yield* plan.files;
    yield* files;
  }
  const paths = save(folder, {
    entries: [...entries, ...plan.files.map(([name]) => name)],
    files: all(),
    names: [...names, ...paymentFiles.map(([name]) => name)],
  });
  return { paths, earlier: plan.earlier.map((name) => join(folder, name)) };
}

function readSent(path: string): SentFile {
  try {
    return { name: path, text: readFileSync(path, "utf8") };
  } catch (error) {
    throw new SetoffError(`cannot read ${path}: ${(error as Error).message}`, {
      code: "foreign_payment_file",
      facts: { source: path },
    });
  }
}
