import { CommanderError } from "commander";
import { asSetoffError, errorJson, UsageError } from "../domain/errors.js";
import { withAdvice } from "./advice.js";
import { EXIT_FAILED, EXIT_USAGE, hasPrintedResult, printable, writeResult } from "./output.js";

/**
 * Tells people of a failure on stderr, and programs on stdout unless a result is there already. Gives the exit code.
 */
export function reportFailure(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const failure = error instanceof CommanderError ? usageErrorOf(error) : asSetoffError(error);
  const message = withAdvice(failure);
  // Commander has printed its own.
  if (!(error instanceof CommanderError)) {
    const stack =
      failure !== error && failure.code === "internal_error" && error instanceof Error ? error.stack : undefined;
    process.stderr.write(`setoff: ${(stack ?? message).split("\n").map(printable).join("\n")}\n`);
  }
  if (asJson && !hasPrintedResult()) {
    writeResult(`${JSON.stringify({ error: errorJson({ ...failure, message }) }, null, 2)}\n`);
  }
  return failure instanceof UsageError ? EXIT_USAGE : EXIT_FAILED;
}

function usageErrorOf({ code, message }: CommanderError): UsageError {
  return new UsageError(code === "commander.help" ? "name a command" : message.replace(/^error: /, ""));
}
