import { type Command, InvalidArgumentError, type Option } from "commander";
import { snakeCase } from "../../domain/key-case.js";
import type { RunQuestion } from "../../operations/inputs/clearing.js";
import { GOAL_FIELDS, NOT_WITH_NETTING } from "../../operations/inputs/clearing.js";
import type { Uploads } from "../../operations/operation.js";
import { uploadsOf } from "../perform.js";
import { ambiguousAmountsOf } from "./amounts.js";
import { addGoals } from "./currency-goals.js";
import { parseDateBound } from "./dates.js";
import { givenOptionsOf, isSwitchedOn, setting } from "./setting.js";
import { addSolveOptions } from "./solve.js";
import { currencyCode } from "./tables.js";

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
    .addOption(maxExposureOption());
  return addEligibilityOptions(addSettlementOptions(command));
}

export function maxExposureOption(): Option {
  return setting(
    "--max-exposure <amount>",
    "the most that may be outstanding, published and proposed in loans, in each currency",
  ).argParser(parseDecimal);
}

export function addSettlementOptions(command: Command): Command {
  const options = [
    setting("--netting", "settle all that is eligible: net payers pay in, and nothing is lent"),
    setting(
      "--cash <file>",
      "what companies will pay in before any loan: a table of company, cash and optionally currency",
    ),
    setting("--cash-sheet <name>", "its sheet, where several of a workbook's would fit"),
    setting("--rates <file>", "clear all currencies as one: a table of currency and rate, or the ECB's daily CSV"),
    setting("--rates-sheet <name>", "its sheet, where several of a workbook's would fit"),
    setting("--base-currency <code>", "the currency that --rates converts to").argParser(currencyCode),
  ];
  for (const option of options) command.addOption(option.helpGroup("Settlement:"));
  return command;
}

export function addEligibilityOptions(command: Command): Command {
  for (const [flags, description, parse] of ELIGIBILITY_FLAGS) {
    const option = setting(flags, description).helpGroup("Eligible invoices:");
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}

/** What the command asks to be cleared. It first drops the variables that a flag overrules, so call it before `perform`. */
export function questionOf(command: Command): { question: RunQuestion; uploads: Uploads } {
  dropOverruled(command);
  const { limits, cash, rates } = command.opts();
  const question = { ...givenOptionsOf(command), ambiguous_amounts: ambiguousAmountsOf(command) };
  return {
    question,
    uploads: uploadsOf({ limits: limits || undefined, cash: cash || undefined, rates: rates || undefined }),
  };
}

/** A goal that is a flag wins over another kind of goal in the environment, and netting counts as a goal. */
function dropOverruled(command: Command): void {
  const from = (source: string, fields: readonly string[]): string[] =>
    command.options
      .map((option) => option.attributeName())
      .filter((name) => fields.includes(snakeCase(name)) && command.getOptionValueSource(name) === source);
  const drop = (names: readonly string[]): void => {
    for (const name of names) command.setOptionValueWithSource(name, undefined, "default");
  };
  const general = GOAL_FIELDS.filter((field) => field !== "goal");
  if (from("cli", general).length > 0) drop(from("env", general));
  if (from("cli", GOAL_FIELDS).length > 0) drop(from("env", ["netting"]));
  if (!isSwitchedOn(command, "netting")) return;
  // Between two variables neither wins, and the operation refuses them.
  const isFlag = command.getOptionValueSource("netting") === "cli";
  drop(
    from(
      "env",
      NOT_WITH_NETTING.filter((field) => isFlag || !GOAL_FIELDS.includes(field)),
    ),
  );
}

/** The files that --out must not overwrite. */
export function pathsIn(uploads: Uploads): string[] {
  return Object.values(uploads).flatMap((files = []) => files.map(({ path }) => path));
}

function parseCurrencies(text: string): string[] {
  return text.split(",").map((code) => currencyCode(code.trim()));
}

function parseDecimal(text: string): string {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Expected a plain amount such as 100.00.");
  return text;
}
