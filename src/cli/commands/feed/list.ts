import type { Command } from "commander";
import { listFeeds } from "../../../operations/definitions/intake.js";
import { examples, formatTable, printResult } from "../../output.js";
import { perform } from "../../perform.js";

export function register(feed: Command): void {
  const command = feed
    .command("list")
    .description("show the configured feeds and how their last pull ended")
    .addHelpText("after", examples("setoff feed list --json"))
    .action(async () => {
      const output = await perform(command, listFeeds);
      const rows = output.feeds.map((feed) => Object.values(feed).map((value) => value ?? "-"));
      printResult(command, output, () =>
        rows.length === 0
          ? "No feed is configured. See: setoff feed pull --help"
          : formatTable(["Feed", "Location", "Last attempt", "Last success", "Failure"], rows),
      );
    });
}
