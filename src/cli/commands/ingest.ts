import type { Command } from "commander";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { UsageError } from "../../domain/errors.js";
import type { ListTerms } from "../../domain/open-items.js";
import type { ReadOptions } from "../../domain/read-options.js";
import { parseDay } from "../date-arguments.js";
import { dryRunOption, inContext } from "../in-context.js";
import { printIngest } from "../ingest-output.js";
import { examples } from "../output.js";
import { withProgress } from "../progress.js";
import { addReadOptions, readOptionsOf } from "../read-options.js";
import { tableListener, tableReadings } from "../table-readings.js";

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
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const { ingest, receive } = await import("../../app/intake/ingest.js");
      const { readDocuments } = await import("../../feeds/read-documents.js");
      const options = readOptionsOf(command);
      const documents = readDocuments(paths, options, tableListener(command));
      const consignment = {
        label: paths.join(" "),
        documents,
        tables: tableReadings(command),
        list: listTermsOf(command, options),
      };
      const delivery = await withProgress((progress) => receive(consignment, progress));
      printIngest(command, await inContext(command, (context) => ingest(context, delivery)));
    });
}

function listTermsOf(command: Command, { receivablesOf, payablesOf }: ReadOptions): ListTerms | null {
  const { openItems, asOf, force = false } = command.opts();
  if (!openItems && (asOf !== undefined || force)) throw new UsageError("--as-of and --force go with --open-items");
  if (!openItems) return null;
  if (asOf === undefined) throw new UsageError("--open-items needs the day of the list, such as --as-of 2026-11-30");
  const owners = (
    [
      [receivablesOf, "seller"],
      [payablesOf, "buyer"],
    ] as const
  ).flatMap(([company, side]) => (company === undefined ? [] : { company: canonicalCompanyId(company), side }));
  return { asOf, force, owners };
}
