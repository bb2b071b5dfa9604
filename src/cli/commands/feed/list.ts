import type { Command } from "commander";
import { printFeeds } from "../../feed-output.js";
import { inContext } from "../../in-context.js";
import { examples } from "../../output.js";

export function register(feed: Command): void {
  const command = feed
    .command("list")
    .description("show the configured feeds and how their last pull ended")
    .addHelpText("after", examples("setoff feed list --json"))
    .action(async () => {
      const { listFeeds } = await import("../../../app/intake/pull-feeds.js");
      const { configuredProviders } = await import("../../../feeds/pull/provider.js");
      const providers = await configuredProviders(process.env);
      printFeeds(
        command,
        providers.length === 0 ? [] : await inContext(command, (context) => listFeeds(context, providers)),
      );
    });
}
