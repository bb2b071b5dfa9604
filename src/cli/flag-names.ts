import type { Command } from "commander";
import { spellOptions } from "../domain/option-name.js";

/** The ledger keeps reasons that name these, so a command that lacks the flag may still print one. */
export const FLAGS_IN_STORED_REASONS: readonly string[] = [
  "--currency",
  "--date-order",
  "--decimal",
  "--encoding",
  "--exclude-collected",
  "--ignore-columns",
  "--invoice-sign",
  "--map",
  "--payables-of",
  "--receivables-of",
  "--sheet",
  "--words",
];

const flags = new Set(FLAGS_IN_STORED_REASONS);
const argumentNames = new Set<string>();

/** Notes the flags and the arguments of the commands that are loaded. */
export function learnFlags(command: Command): void {
  for (const { long } of command.options) if (long) flags.add(long);
  for (const argument of command.registeredArguments) argumentNames.add(argument.name());
  command.commands.forEach(learnFlags);
}

/** Spells ‹date_order dmy› as `--date-order dmy`, and an argument as `<email>`. A user's own ‹text› stays as it is. */
export function withFlags(text: string): string {
  return spellOptions(text, (field) => {
    const flag = `--${field.replaceAll("_", "-")}`;
    if (flags.has(flag)) return flag;
    return argumentNames.has(field) ? `<${field}>` : null;
  });
}
