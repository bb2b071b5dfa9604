import { type Command, InvalidArgumentError } from "commander";
import type { EligibilityRules, RunRequest } from "../app/proposals/run/run-request.js";
import type { Goal } from "../domain/goal.js";
import { parseDateBound } from "./date-arguments.js";
import { isSwitchedOn, setting } from "./setting.js";
import { addSolveOptions, solveOptionsOf } from "./solve-options.js";
import { currencyCode } from "./table-options.js";

const ELIGIBILITY_FLAGS: readonly (readonly [flags: string, description: string, parse?: (text: string) => unknown])[] =
  [
    ["--currencies <codes>", "only these currencies, such as EUR,USD", parseCurrencies],
    ["--issued-from <date>", "issued on or after this date: 2026-01-31, today or today-30", parseDateBound],
    ["--issued-until <date>", "issued on or before this date", parseDateBound],
    ["--due-from <date>", "due on or after this date", parseDateBound],
    ["--due-until <date>", "due on or before this date", parseDateBound],
    ["--min-amount <amount>", "with at least this much open", parseDecimal],
    ["--max-amount <amount>", "with at most this much open", parseDecimal],
    ["--members-only", "between two members, as companies import set them"],
    ["--matched-only", "that seller and buyer both report, with the same open amount"],
  ];

/** The solver's options and the funder's rules of eligibility. */
export function addRunOptions(command: Command): Command {
  return addEligibilityOptions(addSolveOptions(command));
}

export function addEligibilityOptions(command: Command): Command {
  for (const [flags, description, parse] of ELIGIBILITY_FLAGS) {
    const option = setting(flags, description).helpGroup("Eligible invoices:");
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}

/** `fallbackGoal` is for a command that has other ways to name a goal. */
export function runRequestOf(command: Command, fallbackGoal?: Goal): RunRequest {
  const { currencies, limits, defaultLimit } = command.opts();
  return {
    options: solveOptionsOf(command, fallbackGoal),
    currencies,
    eligibility: eligibilityRulesOf(command),
    limits: { file: limits, defaultLimit },
  };
}

export function eligibilityRulesOf(command: Command): EligibilityRules {
  const { issuedFrom, issuedUntil, dueFrom, dueUntil, minAmount, maxAmount } = command.opts();
  const matchedOnly = isSwitchedOn(command, "matchedOnly");
  const membersOnly = isSwitchedOn(command, "membersOnly");
  return { issuedFrom, issuedUntil, dueFrom, dueUntil, minAmount, maxAmount, membersOnly, matchedOnly };
}

function parseCurrencies(text: string): string[] {
  return text.split(",").map(parseCurrency);
}

function parseDecimal(text: string): string {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Expected a plain amount such as 100.00.");
  return text;
}

function parseCurrency(code: string): string {
  return currencyCode(code.trim());
}
