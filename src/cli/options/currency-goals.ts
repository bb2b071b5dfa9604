import { InvalidArgumentError } from "commander";
import { refuseAmbiguous } from "../../domain/ambiguous-amount.js";
import { messageOf } from "../../domain/errors.js";
import { type Goal, isHurdle } from "../../domain/goal.js";
import { parseAmount } from "../../domain/money.js";
import { ifAmbiguous } from "./amounts.js";
import { numberWhere, parseShare } from "./numbers.js";
import { currencyCode } from "./tables.js";

export type Goals = Readonly<Record<string, Goal>>;

const CURRENCY_GOAL = /^\s*(\w+)=(inclusion|budget|hurdle):(\d+(?:\.\d+)?%?)\s*$/;

/** Parses `EUR=hurdle:2.5,USD=budget:50000`. */
export function addGoals(text: string, earlier: Goals | undefined): Goals {
  return { ...earlier, ...Object.fromEntries(text.split(",").map(currencyGoal)) };
}

function currencyGoal(text: string): [string, Goal] {
  const [, code, kind, value] = CURRENCY_GOAL.exec(text) ?? [];
  if (code === undefined)
    throw new InvalidArgumentError("Expected EUR=hurdle:2.5, EUR=inclusion:0.35 or USD=budget:50000.00.");
  const currency = currencyCode(code);
  if (kind === "inclusion") return [currency, { inclusion: parseShare(value) }];
  if (kind === "hurdle") return [currency, { hurdle: numberWhere(isHurdle, "such as 2.5")(value) }];
  refuseAmbiguous(ifAmbiguous("goal", `the ${currency} budget`, value), currency);
  try {
    parseAmount(value, currency);
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
  return [currency, { budget: value }];
}
