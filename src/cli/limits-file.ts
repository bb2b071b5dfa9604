import type { Command } from "commander";
import { locate } from "../domain/admission/invoice-key.js";
import type { LimitRow } from "../domain/limit-table.js";
import { type UnmatchedLimit, unmatchedLimitRecord } from "../domain/limit-table.js";
import { fileSource } from "../feeds/tables/source.js";
import { EXIT_INPUT_REJECTED, printable } from "./output.js";
import { tableListener } from "./table-readings.js";

const ROWS_SHOWN_MAX = 20;

/** The table that --limits names, if any. Of the table flags, only those that are not about columns apply to it. */
export async function readLimitsFile(command: Command): Promise<readonly LimitRow[] | undefined> {
  const { limits, decimal, encoding } = command.opts();
  if (!limits) return undefined;
  const { readLimits } = await import("../app/companies/read-limits.js");
  return readLimits(fileSource(limits), { decimal, encoding }, tableListener(command));
}

/**
 * Names on stderr the limits that match no company, and gives them for the JSON. One that caps a near match sets
 * exit code 3, since somebody must say which company was meant.
 */
export function tellOfUnmatchedLimits(unmatched: readonly UnmatchedLimit[], rows = "limits"): object[] {
  const urgentFirst = unmatched.toSorted(
    (one, other) => other.caps.length - one.caps.length || other.nearMatches.length - one.nearMatches.length,
  );
  const lines = urgentFirst.slice(0, ROWS_SHOWN_MAX).map(unmatchedText);
  const more = unmatched.length - lines.length;
  if (more > 0) lines.push(`${more.toLocaleString("en")} more ${rows} match no company (--json lists all).`);
  for (const line of lines) process.stderr.write(`${printable(line)}\n`);
  if (unmatched.some(({ caps }) => caps.length > 0)) process.exitCode = EXIT_INPUT_REJECTED;
  return unmatched.map(unmatchedLimitRecord);
}

function unmatchedText({ source, place, company, nearMatches, caps }: UnmatchedLimit): string {
  const question = nearMatches.length > 0 ? ` Did you mean ${nearMatches.join(" or ")}?` : "";
  const cap = caps.length > 0 ? ` This limit caps ${caps.join(" and ")} until the file has that very id.` : "";
  return `${locate({ source, place })}: ${company} matches no company.${question}${cap}`;
}
