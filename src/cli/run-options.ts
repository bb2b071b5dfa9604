import { type Command, InvalidArgumentError } from "commander";
import type { EligibilityRules, RunRequest } from "../app/proposals/run/run-request.js";
import { UsageError } from "../domain/errors.js";
import { NETTING_GOAL } from "../domain/goal.js";
import { ambiguousAmountsOf } from "./amount-flags.js";
import { addGoals, type Goals } from "./currency-goals.js";
import { parseDateBound } from "./date-arguments.js";
import { isSwitchedOn, setting } from "./setting.js";
import { addSettlementOptions, settlementSettingsOf } from "./settlement-options.js";
import { addSolveOptions, goalOf, solveOptionsOf } from "./solve-options.js";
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

/** The solver's options, how to settle, and the funder's policy. */
export function addRunOptions(command: Command): Command {
  addSolveOptions(command)
    .addOption(
      setting("--goal <goal>", "one currency's goal, such as USD=budget:50000; repeatable").argParser(addGoals),
    )
    .addOption(
      setting(
        "--max-exposure <amount>",
        "the most that may be outstanding, published and proposed in loans, in each currency",
      ).argParser(parseDecimal),
    );
  return addEligibilityOptions(addSettlementOptions(command));
}

export function addEligibilityOptions(command: Command): Command {
  for (const [flags, description, parse] of ELIGIBILITY_FLAGS) {
    const option = setting(flags, description).helpGroup("Eligible invoices:");
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}

export function runRequestOf(command: Command): RunRequest {
  const settlement = settlementSettingsOf(command);
  const { currencies, limits, defaultLimit, maxExposure } = command.opts();
  const goals: Goals | undefined = command.opts().goal;
  const request = {
    ...settlement,
    options: solveOptionsOf(command, settlement.netting ? NETTING_GOAL : Object.values(goals ?? {})[0]),
    goals,
    currencies,
    eligibility: eligibilityRulesOf(command),
    limits: { file: limits, defaultLimit },
    maxExposure,
    ambiguous: ambiguousAmountsOf(command),
  };
  if (!goals) return request;
  const base = settlement.rates?.base;
  if (base === undefined)
    return goalOf(command) ? request : { ...request, currencies: currenciesWith(goals, currencies) };
  const other = Object.keys(goals).find((currency) => currency !== base);
  if (other) throw new UsageError(`across currencies there is one goal, in ${base}: drop the --goal for ${other}`);
  return request;
}

/** With no general goal, only the currencies that have one of their own are cleared. */
function currenciesWith(goals: Goals, currencies: readonly string[] = Object.keys(goals)): readonly string[] {
  const lacking = currencies.find((currency) => !(currency in goals));
  if (lacking !== undefined) throw new UsageError(`${lacking} has no goal: add --goal ${lacking}=inclusion:0.35`);
  return currencies;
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
