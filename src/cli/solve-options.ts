import { Command } from "commander";
import { UsageError } from "../domain/errors.js";
import type { Goal } from "../domain/goal.js";
import { checkSolveOptions, DEFAULT_SEED, DEFAULT_STRATEGY, type SolveOptions } from "../engine/solve-options.js";
import { numberWhere, parseShare } from "./number-arguments.js";
import { addPaperOptions, paperSettingsOf } from "./paper-options.js";
import { isSwitchedOn, setting } from "./setting.js";

const parseNumber = numberWhere(() => true, "such as 2 or 0.35");

export function addSolveOptions(command: Command): Command {
  command
    .addOption(
      setting("--inclusion <share>", "settle at least this share of the debt: 0.35 or 35%").argParser(parseShare),
    )
    .addOption(setting("--budget <amount>", "lend at most this much in each currency"))
    .addOption(
      setting("--strategy <name>", "best, paper-add, paper-remove, or paper stages joined by commas").default(
        DEFAULT_STRATEGY,
      ),
    )
    .addOption(setting("--partial", "allow invoices to be settled in part"))
    .addOption(setting("--limits <file>", "credit limits: a table of company, limit and optionally currency"))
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

/** `fallbackGoal` is for a command that has other ways to name a goal. */
export function solveOptionsOf(command: Command, fallbackGoal?: Goal): SolveOptions {
  const { strategy, seed, timeLimit, threads } = command.opts();
  const goal = goalOf(command) ?? fallbackGoal;
  if (!goal) throw new UsageError("give a goal: --inclusion 0.35 or --budget 250000.00, or --netting");
  const options: SolveOptions = {
    goal,
    strategy,
    seed,
    timeLimitSeconds: timeLimit ?? null,
    threads: threads ?? null,
    partial: isSwitchedOn(command, "partial"),
    paper: paperSettingsOf(command),
    preferences: { overdueFirst: isSwitchedOn(command, "overdueFirst"), breadth: isSwitchedOn(command, "breadth") },
  };
  checkSolveOptions(options);
  return options;
}

/** A goal given as a flag wins over the other kind of goal in the environment. */
export function goalOf(command: Command): Goal | null {
  const { inclusion, budget } = command.opts();
  for (const source of ["cli", "env"]) {
    const given = ["inclusion", "budget"].filter((name) => command.getOptionValueSource(name) === source);
    if (given.length === 2) throw new UsageError("give one goal, an inclusion or a budget, not both");
    if (given.length === 1) return given[0] === "budget" ? { budget } : { inclusion };
  }
  return null;
}

/** Gives a command some of the solver's flags, so that each has one meaning and one variable everywhere. */
export function borrowSolveOptions(command: Command, names: readonly string[]): Command {
  for (const option of addSolveOptions(new Command()).options) {
    if (names.includes(option.name())) command.addOption(option);
  }
  return command;
}
