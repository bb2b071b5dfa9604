import type { Command } from "commander";
import { readStoreSettings } from "../../../app/settings.js";
import { printFeeds } from "../../feed-output.js";
import { examples } from "../../output.js";

export function register(feed: Command): void {
  const command = feed
    .command("list")
    .description("show the configured feeds and how their last pull ended")
    .addHelpText("after", examples("setoff feed list --json"))
    .action(async () => {
      const { listFeeds } = await import("../../../app/intake/pull-feeds.js");
      printFeeds(command, await listFeeds(readStoreSettings(), process.env));
    });
}
