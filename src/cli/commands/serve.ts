import type { Command } from "commander";
import { InvalidArgumentError } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { UsageError } from "../../domain/errors.js";
import { GOAL_FIELDS } from "../../operations/inputs/clearing.js";
import { API_ROOT } from "../../operations/operation.js";
import { withFlags } from "../flag-names.js";
import { addNightOptions, FEED_HELP, nightSettingsOf, stopSignal } from "../options/nights.js";
import { wholeNumber } from "../options/numbers.js";
import { givenOptionsOf, setting } from "../options/setting.js";
import { examples, printResult } from "../output.js";

const DEFAULT_PORT = 8470;
const DEFAULT_UPLOAD_MEBIBYTES = 256;

const HELP = `
With a goal, such as --budget, it also runs the nights as setoff schedule does.
Users are added with setoff users add, and known by the tokens of setoff tokens create.`;

export function register(program: Command): void {
  const command = program
    .command("serve")
    .description("serve the ledger over HTTP, with /healthz and /metrics; runs until stopped")
    .addOption(
      setting("--port <port>", "0 takes any that is free").argParser(wholeNumber(0, 65535)).default(DEFAULT_PORT),
    )
    .addOption(setting("--host <address>", "the address to listen on (default: 127.0.0.1)"))
    .addOption(setting("--public-url <url>", "where users reach it, if that is through a proxy").argParser(parseUrl))
    .addOption(
      setting("--max-upload <mebibytes>", "the most that one request may send")
        .argParser(wholeNumber(1, 65_536))
        .default(DEFAULT_UPLOAD_MEBIBYTES),
    )
    .addOption(
      setting(
        "--rate-limit <count>",
        "requests a minute for each user (default: 6000 for a member, 120000 for others)",
      ).argParser(wholeNumber(1, 1e9)),
    );
  addNightOptions(command)
    .addHelpText("after", HELP)
    .addHelpText("after", FEED_HELP)
    .addHelpText(
      "after",
      examples("setoff serve", "setoff serve --budget 250000.00 --public-url https://clearing.example.com"),
    )
    .action(async ({ port, host, publicUrl, maxUpload, rateLimit, statusSeconds }) => {
      const given = givenOptionsOf(command);
      const hasGoal = [...GOAL_FIELDS, "netting"].some((field) => (given[field] ?? false) !== false);
      if (!hasGoal && command.getOptionValueSource("cron") === "cli")
        throw new UsageError("--cron needs a goal for the nights, such as --budget");
      const settings = {
        // Node would take an empty address for every interface.
        ...{
          stores: readStoreSettings(),
          port,
          host: host || undefined,
          publicUrl: publicUrl || undefined,
          statusSeconds,
        },
        ...{
          uploadBytesMax: maxUpload * 2 ** 20,
          requestsPerMinute: rateLimit,
          nights: hasGoal ? nightSettingsOf(command) : null,
        },
      };
      const signal = stopSignal();
      const { serve } = await import("../../server/serve.js");
      const onListening = (url: string): void =>
        printResult(
          command,
          { url },
          () => `Serving on ${url}. The API is described at ${url}${API_ROOT}/openapi.json`,
        );
      await serve(settings, signal, { spell: withFlags, onListening });
    });
}

function parseUrl(text: string): string {
  if (text === "" || (/^https?:\/\/[^@?#]+$/.test(text) && URL.canParse(text))) return text.replace(/\/+$/, "");
  throw new InvalidArgumentError("Expected a URL such as https://clearing.example.com.");
}
