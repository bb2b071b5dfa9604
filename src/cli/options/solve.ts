import { Command } from "commander";
import { DEFAULT_SEED, DEFAULT_STRATEGY } from "../../engine/solve-options.js";
import { numberWhere, parseShare } from "./numbers.js";
import { addPaperOptions } from "./paper.js";
import { setting } from "./setting.js";

const parseNumber = numberWhere(() => true, "such as 2 or 0.35");

export function addSolveOptions(command: Command): Command {
  command
    .addOption(
      setting("--hurdle <number>", "lend a unit only where it settles at least this much, such as 2.5").argParser(
        parseNumber,
      ),
    )
    .addOption(
      setting("--inclusion <share>", "settle at least this share of the debt: 0.35 or 35%").argParser(parseShare),
    )
    .addOption(setting("--budget <amount>", "lend at most this much in each currency; with --hurdle it is only a cap"))
    .addOption(
      setting("--strategy <name>", "best, paper-add, paper-remove, or paper stages joined by commas").default(
        DEFAULT_STRATEGY,
      ),
    )
    .addOption(setting("--partial", "allow invoices to be settled in part"))
    .addOption(setting("--limits <file>", "credit limits: a table of company, limit and optionally currency"))
    .addOption(setting("--limits-sheet <name>", "its sheet, where several of a workbook's would fit"))
    .addOption(setting("--default-limit <amount>", "the credit limit of every other company"))
    .addOption(setting("--overdue-first", "prefer overdue invoices, at some cost in financing"))
    .addOption(setting("--breadth", "prefer serving more companies, at some cost in financing"))
    .addOption(
      setting("--seed <number>", "the same seed gives the same answer").argParser(parseNumber).default(DEFAULT_SEED),
    )
    .addOption(setting("--time-limit <seconds>", "search for up to this long").argParser(parseNumber))
    .addOption(setting("--threads <number>", "how many cores to use (default: all, up to 8)").argParser(parseNumber));
  addPaperOptions(command);
  return command;
}

/** Gives a command some of the solver's flags, so that each has one meaning and one variable everywhere. */
export function borrowSolveOptions(command: Command, names: readonly string[]): Command {
  for (const option of addSolveOptions(new Command()).options) {
    if (names.includes(option.name())) command.addOption(option);
  }
  return command;
}
