import type { Command } from "commander";
import { type BatchSummary, needsAttention } from "../domain/admission/batch-summary.js";
import type { ListDifferences } from "../domain/open-items.js";
import { type BatchWords, batchJson, batchText, DOCUMENT_WORDS } from "./batch-output.js";
import { listJson, listText } from "./list-output.js";
import { EXIT_INPUT_REJECTED, printResult } from "./output.js";

/** Prints a stored batch, and sets exit code 3 when some of it was not taken. */
export function printIngest(
  command: Command,
  summary: BatchSummary & { readonly list?: ListDifferences | null },
  words: BatchWords = DOCUMENT_WORDS,
): void {
  const pending = words === DOCUMENT_WORDS && summary.counts.held + summary.counts.conflict > 0;
  const { list } = summary;
  const mayBeList = pending && list === null && summary.counts.conflict > 0 && summary.counts.duplicate > 0;
  const advice =
    (pending ? "\nDecide on these with: setoff documents list | release ID | dismiss ID" : "") +
    (mayBeList
      ? "\nIf these are balances that have since fallen, undo this batch and ingest it with --open-items."
      : "");
  const json = { ...batchJson(summary), ...(list && { open_items: listJson(list) }) };
  printResult(command, json, () => batchText(summary, words) + advice + (list ? `\n${listText(list)}` : ""));
  if (needsAttention(summary)) process.exitCode = EXIT_INPUT_REJECTED;
}
