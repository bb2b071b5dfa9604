import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { snakeKeys } from "../../../domain/key-case.js";
import { pullFeeds } from "../../../operations/definitions/intake.js";
import { parseDay } from "../../options/dates.js";
import { addReadOptions, readOptionsOf } from "../../options/reading.js";
import { examples } from "../../output.js";
import { perform } from "../../perform.js";
import { printPull } from "../../text/feeds.js";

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
  addReadOptions(command, { isForFeeds: true })
    .addHelpText("after", PROVIDER_HELP)
    .addHelpText("after", examples("setoff feed pull --folder incoming", "setoff feed pull invoicetronic --full"))
    .action(async (names: string[], { folder }: { folder?: string }) => {
      // A user's request names no folder, so the variable is then left to wherever the ledger is.
      const isSent = folder && (command.getOptionValueSource("folder") === "cli" || !process.env.SETOFF_TOKEN);
      const given = { ...snakeKeys(readOptionsOf(command)), names, folder: isSent ? resolve(folder) : undefined };
      printPull(command, await perform(command, pullFeeds, given));
    });
}
