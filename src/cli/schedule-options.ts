import { type Command, InvalidArgumentError } from "commander";
import type { RunRequest } from "../app/proposals/run/run-request.js";
import { messageOf, UsageError } from "../domain/errors.js";
import type { Goal } from "../domain/goal.js";
import { parseAmount } from "../domain/money.js";
import { refuseAmbiguousAmount } from "./amount-flags.js";
import { parseShare } from "./number-arguments.js";
import { runRequestOf } from "./run-options.js";
import { goalOf } from "./solve-options.js";
import { currencyCode } from "./table-options.js";

type Goals = Readonly<Record<string, Goal>>;

const CURRENCY_GOAL = /^\s*(\w+)=(inclusion|budget):(\d+(?:\.\d+)?%?)\s*$/;

/** Parses `EUR=inclusion:0.35,USD=budget:50000`. */
export function addGoals(text: string, earlier: Goals | undefined): Goals {
  return { ...earlier, ...Object.fromEntries(text.split(",").map(currencyGoal)) };
}

function currencyGoal(text: string): [string, Goal] {
  const [, code, kind, value] = CURRENCY_GOAL.exec(text) ?? [];
  if (code === undefined) throw new InvalidArgumentError("Expected EUR=inclusion:0.35 or USD=budget:50000.00.");
  const currency = currencyCode(code);
  if (kind === "inclusion") return [currency, { inclusion: parseShare(value) }];
  refuseAmbiguousAmount(`the ${currency} budget`, value, [currency]);
  try {
    parseAmount(value, currency);
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
  return [currency, { budget: value }];
}

/** With no general goal, only the currencies that have one of their own are cleared. */
export function nightlyRequestOf(command: Command): RunRequest {
  const goals: Goals = command.opts().goal ?? {};
  const request = { ...runRequestOf(command, Object.values(goals)[0]), goals };
  if (goalOf(command) !== null) return request;
  const currencies = request.currencies ?? Object.keys(goals);
  const lacking = currencies.find((currency) => !(currency in goals));
  if (lacking !== undefined) throw new UsageError(`${lacking} has no goal: add --goal ${lacking}=inclusion:0.35`);
  return { ...request, currencies };
}
