import type { Command } from "commander";
import type { pullFeeds } from "../../operations/definitions/intake.js";
import type { OutputOf } from "../../operations/invoke.js";
import { EXIT_FAILED, printable, printResult } from "../output.js";
import { batchText, flagUntaken } from "./batch.js";

type PullJson = OutputOf<typeof pullFeeds>;

/** Prints each feed's pull. A failed feed sets exit code 1, and input that was not taken sets 3. */
export function printPull(command: Command, output: PullJson): void {
  printResult(command, output, () => output.feeds.map(pullText).join("\n\n"));
  output.feeds.forEach(flagUntaken);
  for (const { name, failure } of output.feeds) {
    if (failure === null) continue;
    process.stderr.write(`setoff: the feed ${name} failed: ${printable(failure)}\n`);
    process.exitCode = EXIT_FAILED;
  }
}

/** The warnings among its remarks were printed as they came. */
function pullText({
  name,
  location,
  batch_ids,
  remarks,
  warnings,
  failure,
  ...counts
}: PullJson["feeds"][number]): string {
  const nothing = failure === null ? "Nothing new." : "Nothing was read.";
  const read = batch_ids.length === 0 ? nothing : batchText({ ...counts, batch_id: null });
  const notes = remarks.filter((remark) => !warnings.includes(remark)).map((remark) => `Note: ${printable(remark)}.`);
  return [printable(`${name} (${location})`), read, ...notes].join("\n");
}
