import { type Command, Option } from "commander";
import { UsageError } from "../../../domain/errors.js";
import { parseDay } from "../../date-arguments.js";
import { printPull } from "../../feed-output.js";
import { inContext } from "../../in-context.js";
import { examples, printable } from "../../output.js";
import { addReadOptions, readOptionsOf } from "../../read-options.js";
import { tableListener } from "../../table-readings.js";

const PROVIDER_HELP = `
Invoicetronic is pulled when INVOICETRONIC_API_KEY is set. Downloading a received
invoice marks it read there and uses account credit. Without --start-date, a first
pull takes up to two years of invoices as open debts, paid or not.`;

export function register(feed: Command): void {
  const quiet = "how long a dropped file must be unchanged before it is read (default: 60)";
  const command = feed
    .command("pull")
    .description("ingest what is new in each configured feed")
    .argument("[name...]", "folder or invoicetronic; all that are configured by default")
    .option("--full", "read everything again; what the ledger already has changes nothing")
    .addOption(new Option("--folder <path>", "the drop folder").env("SETOFF_DROP_FOLDER"))
    .addOption(new Option("--quiet-seconds <seconds>", quiet).env("SETOFF_DROP_QUIET_SECONDS"))
    .addOption(
      new Option("--start-date <date>", "from now on, leave out Invoicetronic's invoices dated before this day")
        .env("INVOICETRONIC_START_DATE")
        .argParser((text) => text && parseDay(text)),
    );
  addReadOptions(command)
    .addHelpText("after", PROVIDER_HELP)
    .addHelpText("after", examples("setoff feed pull --folder incoming", "setoff feed pull invoicetronic --full"))
    .action(async (names: string[], { full, folder, quietSeconds, startDate }) => {
      const { chosenProviders, pullFeeds } = await import("../../../app/intake/pull-feeds.js");
      const environment = {
        ...process.env,
        SETOFF_DROP_FOLDER: folder,
        SETOFF_DROP_QUIET_SECONDS: quietSeconds,
        INVOICETRONIC_START_DATE: startDate,
      };
      const warned = new Set<string>();
      const options = {
        environment,
        readOptions: readOptionsOf(command),
        onTable: tableListener(command),
        onWarning(feed: string, text: string): void {
          warned.add(text);
          process.stderr.write(`Warning: ${feed}: ${printable(text)}.\n`);
        },
        names,
        full,
      };
      if ((await chosenProviders(options)).length === 0) {
        throw new UsageError(
          "no feed is configured: give --folder, or set SETOFF_DROP_FOLDER or INVOICETRONIC_API_KEY",
        );
      }
      printPull(command, await inContext(command, (context) => pullFeeds(context, options)), warned);
    });
}
