import { Command } from "commander";
import { addSolveOptions } from "./solve-options.js";

/** Gives a command some of the solver's flags, so that each has one meaning and one variable everywhere. */
export function borrowSolveOptions(command: Command, names: readonly string[]): Command {
  for (const option of addSolveOptions(new Command()).options) {
    if (names.includes(option.name())) command.addOption(option);
  }
  return command;
}
