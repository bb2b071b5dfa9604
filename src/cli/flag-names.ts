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

/** Notes the flags of the commands that are loaded. */
export function learnFlags(command: Command): void {
  for (const { long } of command.options) if (long) flags.add(long);
  command.commands.forEach(learnFlags);
}

/** Spells ‹date_order dmy› as `--date-order dmy`. A user's own ‹text› that names no flag stays as it is. */
export function withFlags(text: string): string {
  return spellOptions(text, (field) => {
    const flag = `--${field.replaceAll("_", "-")}`;
    return flags.has(flag) ? flag : null;
  });
}
