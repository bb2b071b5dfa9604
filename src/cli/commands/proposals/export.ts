import { join } from "node:path";
import type { Command } from "commander";
import type { Progress } from "../../../domain/progress.js";
import { exportProposal, exportStatement } from "../../../operations/definitions/exports.js";
import type { OutputOf } from "../../../operations/invoke.js";
import { checkFolder, type NamedFile, writeTogether } from "../../../report/files/write-together.js";
import { planPaymentFiles } from "../../../report/funder/earlier-files.js";
import { proposalArgument } from "../../options/common.js";
import { parseDay } from "../../options/dates.js";
import { addPayerOptions } from "../../options/payer.js";
import { setting } from "../../options/setting.js";
import { examples, printResult } from "../../output.js";
import { performForFiles, uploadsOf } from "../../perform.js";
import { withProgress } from "../../progress.js";
import { exportText, wroteText } from "../../text/export.js";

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
    .action(async (id: number, { out: folder = `proposal-${id}`, company, sent }, command: Command) => {
      checkFolder(folder);
      const inFolder = (names: readonly string[]): string[] => names.map((name) => join(folder, name));
      if (company !== undefined) {
        const { output, files } = await performForFiles(command, exportStatement, { id });
        writeTogether(folder, output.replaces, files as Iterable<NamedFile>);
        return printResult(command, { id, files: inFolder(output.files) }, () => wroteText(inFolder(output.files)));
      }
      const { output, files } = await performForFiles(command, exportProposal, { id }, uploadsOf({ sent }));
      const earlier = await withProgress(async (progress) =>
        saveExport(folder, output, files as Iterable<NamedFile>, progress),
      );
      const saved = { ...output, files: inFolder(output.files), earlier_payment_files: inFolder(earlier) };
      printResult(command, saved, () => exportText(saved));
    });
  for (const payer of ["funder", "operator"] as const) addPayerOptions(exportCommand, payer);
}

/** Returns the names of the proposal's earlier payment files in the folder, none of which is ever lost. */
function saveExport(
  folder: string,
  exported: OutputOf<typeof exportProposal>,
  made: Iterable<NamedFile>,
  progress: Progress,
): readonly string[] {
  const files = made[Symbol.iterator]();
  // The payment files come first. The rest are taken one by one, since there may be a hundred thousand.
  const paymentFiles = exported.payment_files.map((): NamedFile => files.next().value);
  const plan = planPaymentFiles(
    folder,
    exported.id,
    paymentFiles.map(([name, content]) => [name, content.toString()]),
  );
  function* all(): Generator<NamedFile> {
    yield* plan.files;
    for (let written = 0, file = files.next(); !file.done; file = files.next()) {
      progress("Writing files", written++);
      yield file.value;
    }
  }
  writeTogether(folder, [...exported.replaces, ...plan.files.map(([name]) => name)], all());
  return plan.earlier;
}
