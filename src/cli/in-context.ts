import { type Command, Option } from "commander";
import type { Context } from "../app/context.js";
import { readStoreSettings } from "../app/settings.js";
import { isDryRun } from "./output.js";
import { printNotice, withProgress } from "./progress.js";

/** Opens the stores for a command's work, under a status line. Read any input first, since this may take a lock. */
export async function inContext<Result>(
  command: Command,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const { withContext } = await import("../app/context.js");
  const options = { dryRun: isDryRun(command), command: fullName(command), onWait: printNotice };
  return withProgress((progress) => withContext(readStoreSettings(), { ...options, progress }, work));
}

/** Such as `proposals confirm`. */
function fullName(command: Command): string {
  return command.parent?.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

export function dryRunOption(): Option {
  return new Option("--dry-run", "show what the command would do, and store nothing");
}
