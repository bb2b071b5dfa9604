import type { Command } from "commander";
import type { FeedResult, FeedStatus } from "../app/intake/pull-feeds.js";
import { needsAttention } from "../domain/admission/batch-summary.js";
import { batchJson, batchText } from "./batch-output.js";
import { EXIT_FAILED, EXIT_INPUT_REJECTED, formatTable, printable, printResult } from "./output.js";

/**
 * Prints each feed's pull. A failed feed sets exit code 1, and input that was not taken sets 3. The text repeats no
 * remark that is among `warned`.
 */
export function printPull(command: Command, results: readonly FeedResult[], warned: ReadonlySet<string>): void {
  printResult(command, { feeds: results.map(pullJson) }, () =>
    results.map((result) => pullText(result, warned)).join("\n\n"),
  );
  if (results.some(({ summary }) => needsAttention(summary))) process.exitCode = EXIT_INPUT_REJECTED;
  for (const { name, failure } of results) {
    if (failure === null) continue;
    process.stderr.write(`setoff: the feed ${name} failed: ${printable(failure)}\n`);
    process.exitCode = EXIT_FAILED;
  }
}

function pullJson({ name, location, batchIds, summary, remarks, failure }: FeedResult): object {
  const { batch_id: _, ...counts } = batchJson(summary);
  return { name, location, batch_ids: batchIds, ...counts, remarks, failure };
}

function pullText(
  { name, location, batchIds, summary, remarks, failure }: FeedResult,
  warned: ReadonlySet<string>,
): string {
  const nothing = failure === null ? "Nothing new." : "Nothing was read.";
  const read = batchIds.length === 0 ? nothing : batchText(summary);
  const notes = remarks.filter((remark) => !warned.has(remark)).map((remark) => `Note: ${printable(remark)}.`);
  return [printable(`${name} (${location})`), read, ...notes].join("\n");
}

export function printFeeds(command: Command, feeds: readonly FeedStatus[]): void {
  const json = feeds.map(({ name, location, attemptedAt, succeededAt, failure }) => ({
    name,
    location,
    attempted_at: attemptedAt,
    succeeded_at: succeededAt,
    failure,
  }));
  const rows = json.map((feed) => Object.values(feed).map((value) => value ?? "-"));
  printResult(command, { feeds: json }, () =>
    feeds.length === 0
      ? "No feed is configured. See: setoff feed pull --help"
      : formatTable(["Feed", "Location", "Last attempt", "Last success", "Failure"], rows),
  );
}
