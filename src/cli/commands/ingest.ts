import type { Command } from "commander";
import { snakeKeys } from "../../domain/key-case.js";
import { ingestDocuments } from "../../operations/definitions/intake.js";
import { dryRunOption } from "../options/common.js";
import { parseDay } from "../options/dates.js";
import { addReadOptions, readOptionsOf } from "../options/reading.js";
import { examples } from "../output.js";
import { perform, uploadsOf } from "../perform.js";
import { DOCUMENT_WORDS, printBatch } from "../text/batch.js";

export function register(program: Command): void {
  addReadOptions(program.command("ingest"))
    .description("read invoices into the ledger; what it already has changes nothing")
    .argument("<path...>", "e-invoices, tables, archives or folders; - is standard input")
    .option(
      "--open-items",
      "this is all that its company has open: lower amounts were paid, and what it omits is closed",
    )
    .option("--as-of <date>", "the day on which that list was drawn up", parseDay)
    .option("--force", "take a list even if it closes most of its company's invoices")
    .addOption(dryRunOption())
    .addHelpText(
      "after",
      examples(
        "setoff ingest invoices.csv",
        "setoff ingest received/ sent.zip",
        "setoff ingest customers.xlsx --receivables-of IT01234567897 --open-items --as-of 2026-11-30",
      ),
    )
    .action(async (files: string[], _flags: unknown, command: Command) => {
      const given = { ...snakeKeys(readOptionsOf(command)), label: files.join(" ") };
      printBatch(
        command,
        await perform(command, ingestDocuments, given, { uploads: uploadsOf({ files }) }),
        DOCUMENT_WORDS,
        true,
      );
    });
}
