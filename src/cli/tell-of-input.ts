import type { Command } from "commander";
import { type BatchSummary, isUnreadable, needsAttention } from "../domain/admission/batch-summary.js";
import { SetoffError } from "../domain/errors.js";
import { batchJson, batchText } from "./batch-output.js";
import { EXIT_INPUT_REJECTED } from "./output.js";

/** For a command whose result is something else: says on stderr what became of its files, and sets the exit code. */
export function tellOfInput(command: Command, summary: BatchSummary): void {
  if (isUnreadable(summary))
    throw new SetoffError(`no invoice could be read.\n${batchText(summary)}`, {
      code: "unreadable_input",
      facts: { input: batchJson(summary) },
    });
  if (needsAttention(summary)) process.exitCode = EXIT_INPUT_REJECTED;
  if (needsAttention(summary) || !command.optsWithGlobals().json) process.stderr.write(`${batchText(summary)}\n`);
}
