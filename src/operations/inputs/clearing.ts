// The question that `run` asks. `solve`, `frontier` and the nights take the same fields, or some of them.
import { RELATIVE_DATE, type RunRequest } from "../../app/proposals/run/run-request.js";
import type { SettlementSettings, SettlementTables } from "../../app/proposals/settlement-tables.js";
import { z } from "../../app/zod.js";
import { isIsoDate } from "../../domain/dates.js";
import { UsageError } from "../../domain/errors.js";
import { type Goal, goalFrom, HURDLE_RANGE, isHurdle, NETTING_GOAL } from "../../domain/goal.js";
import { pickCamelKeys, snakeKeys } from "../../domain/key-case.js";
import type { LimitRow } from "../../domain/limit-table.js";
import { optionName } from "../../domain/option-name.js";
import {
  DEFAULT_PAPER_SETTINGS,
  PAPER_CHOICES,
  PAPER_RANGES,
  type PaperSettings,
  PLAIN_DIFFERENCE,
} from "../../domain/paper-settings.js";
import type { TableListener } from "../../domain/table-reading.js";
import { checkSolveOptions, defaultSolveOptions, type SolveOptions } from "../../engine/solve-options.js";
import { onSheet, type PolicySheets } from "../../feeds/tables/source.js";
import { currency, flag, text } from "../fields.js";
import type { UploadField, Uploads } from "../operation.js";
import { sourceOf } from "./reading.js";

const plainAmount = text.regex(/^\d+(\.\d+)?$/, "expected a plain amount such as 100.00");
const dateBound = text
  .refine(
    (bound) => isIsoDate(bound) || RELATIVE_DATE.test(bound),
    "expected a date such as 2026-01-31, today or today+30",
  )
  .describe("A date, today or today+30.");
const GOAL = z.union([
  z.strictObject({ inclusion: z.number().min(0).max(1) }),
  z.strictObject({ budget: plainAmount }),
  z.strictObject({ hurdle: z.number().refine(isHurdle, `expected ${HURDLE_RANGE}`), budget: plainAmount.optional() }),
]);

const PAPER_FIELDS = snakeKeys({
  ...Object.fromEntries(
    Object.entries(PAPER_RANGES).map(([name, { accepts, range }]) => [
      name,
      z.number().refine(accepts, `expected a number ${range}`),
    ]),
  ),
  ...Object.fromEntries(Object.entries(PAPER_CHOICES).map(([name, choices]) => [name, z.enum(choices)])),
  ...{ bilateralOrdered: flag, pathNetPositions: flag, pathMaxDifference: text.regex(PLAIN_DIFFERENCE) },
});

const ELIGIBILITY = {
  issuedFrom: dateBound,
  issuedUntil: dateBound,
  dueFrom: dateBound,
  dueUntil: dateBound,
  minAmount: plainAmount.describe("Only invoices with at least this much open."),
  maxAmount: plainAmount.describe("Only invoices with at most this much open."),
  membersOnly: flag.describe("Only invoices between two members."),
  matchedOnly: flag.describe("Only invoices that seller and buyer both report, with the same open amount."),
};

/** The fields that choose among the ledger's invoices. */
export const ELIGIBILITY_FIELDS = { currencies: z.array(currency), ...snakeKeys(ELIGIBILITY) };

export const RUN_QUESTION = z
  .strictObject({
    inclusion: z.number().describe("Settle at least this share of the debt, from 0 to 1."),
    budget: text.describe('Lend at most this much in each currency, such as "250000.00".'),
    hurdle: z.number().describe("Lend a unit only where it settles at least this much. A budget is then a cap."),
    goal: z.record(currency, GOAL).describe("A goal for each of these currencies, in place of the general one."),
    netting: flag.describe("Settle all that is eligible: net payers pay in, and nothing is lent."),
    strategy: text.describe("best, paper-add, paper-remove, or paper stages joined by commas."),
    partial: flag.describe("Allow invoices to be settled in part."),
    default_limit: text.describe("The credit limit of every company that has none."),
    max_exposure: plainAmount.describe("The most that may be outstanding, published and proposed in loans."),
    base_currency: currency.describe("The currency that the rates convert to."),
    overdue_first: flag,
    breadth: flag,
    seed: z.number(),
    time_limit: z.number().describe("In seconds."),
    threads: z.number(),
    ...ELIGIBILITY_FIELDS,
    ...PAPER_FIELDS,
    decimal: z.enum(["point", "comma"]).describe("The decimal mark in the uploaded tables."),
    encoding: text,
    limits_sheet: text.describe("The sheet of the limits' workbook: its name or its number."),
    cash_sheet: text.describe("The sheet of the cash's workbook."),
    rates_sheet: text.describe("The sheet of the rates' workbook."),
    ambiguous_amounts: z
      .array(z.strictObject({ key: text, setting: text, text, readings: z.array(text) }))
      .describe(
        "For a client that takes typed amounts: those, such as 250.000, to refuse in a currency with under three decimals.",
      ),
  })
  .partial();

export type RunQuestion = z.output<typeof RUN_QUESTION>;

export const POLICY_UPLOADS = {
  limits: { description: "Credit limits: a table of company, limit and optionally currency.", isOptional: true },
  cash: {
    description: "What companies will pay in before any loan: company, cash and optionally currency.",
    isOptional: true,
  },
  rates: {
    description: "Clear all currencies as one: a table of currency and rate, or the ECB's daily CSV.",
    isOptional: true,
  },
} satisfies Record<string, UploadField>;

export const GOAL_FIELDS = ["inclusion", "budget", "hurdle", "goal"];
/** What only a search for a funder's loans has a use for. */
export const NOT_WITH_NETTING = [
  ...GOAL_FIELDS,
  ...["strategy", "partial", "limits", "default_limit", "overdue_first", "breadth", "max_exposure", "cash"],
];

export function settlementSettingsOf(question: RunQuestion, uploads: Uploads): SettlementSettings {
  const { netting, partial, base_currency: base } = question;
  const given: Record<string, unknown> = { ...question, ...uploads };
  const clash = netting && NOT_WITH_NETTING.find((field) => (given[field] ?? false) !== false);
  if (clash) {
    throw new UsageError(
      `${optionName("netting")} settles all that is eligible with no funder, so it does not go with ${optionName(clash)}`,
    );
  }
  const file = uploads.rates?.[0].name;
  if (Boolean(file) !== Boolean(base))
    throw new UsageError(`give ${optionName("rates")} and ${optionName("base_currency")} together`);
  if (file && partial) {
    throw new UsageError(
      `across currencies invoices are settled whole: drop ${optionName("partial")} or ${optionName("rates")}`,
    );
  }
  return {
    netting: netting || undefined,
    cashFile: uploads.cash?.[0].name,
    rates: file && base ? { file, base } : undefined,
    sheets: sheetsOf(question),
  };
}

function sheetsOf({
  limits_sheet: limits,
  cash_sheet: cash,
  rates_sheet: rates,
}: RunQuestion): PolicySheets | undefined {
  return (limits ?? cash ?? rates) === undefined ? undefined : { limits, cash, rates };
}

/** The goal for every currency that has none of its own. */
function generalGoalOf(question: RunQuestion): Goal | null {
  const goal = goalFrom(question);
  if (goal === null && question.inclusion !== undefined)
    throw new UsageError(
      `give one goal, an inclusion or a ${question.hurdle === undefined ? "budget" : "hurdle"}, not both`,
    );
  return goal;
}

export function solveOptionsOf(question: RunQuestion): SolveOptions {
  const goal = generalGoalOf(question) ?? (question.netting ? NETTING_GOAL : Object.values(question.goal ?? {})[0]);
  if (!goal) {
    const examples = `${optionName("hurdle", "2.5")}, ${optionName("inclusion", "0.35")} or ${optionName("budget", "250000.00")}, or ${optionName("netting")}`;
    throw new UsageError(`give a goal: ${examples}`);
  }
  const standard = defaultSolveOptions(goal);
  const { strategy = standard.strategy, seed = standard.seed, threads = null, partial = false } = question;
  const options = {
    ...{ goal, strategy, seed, timeLimitSeconds: question.time_limit ?? null, threads, partial },
    paper: { ...DEFAULT_PAPER_SETTINGS, ...pickCamelKeys<PaperSettings>(DEFAULT_PAPER_SETTINGS, question) },
    preferences: { overdueFirst: question.overdue_first ?? false, breadth: question.breadth ?? false },
  };
  checkSolveOptions(options);
  return options;
}

export function runRequestOf(question: RunQuestion, uploads: Uploads): RunRequest {
  const { goal: goals, currencies } = question;
  const settlement = settlementSettingsOf(question, uploads);
  const request = {
    ...settlement,
    options: solveOptionsOf(question),
    goals,
    currencies,
    eligibility: {
      membersOnly: false,
      matchedOnly: false,
      ...pickCamelKeys<RunRequest["eligibility"] & object>(ELIGIBILITY as never, question),
    },
    limits: { file: uploads.limits?.[0].name, defaultLimit: question.default_limit },
    maxExposure: question.max_exposure,
    ambiguous: question.ambiguous_amounts,
  };
  if (!goals) return request;
  const base = settlement.rates?.base;
  if (base === undefined)
    return generalGoalOf(question) ? request : { ...request, currencies: currenciesWith(goals, currencies) };
  const other = Object.keys(goals).find((currency) => currency !== base);
  if (other)
    throw new UsageError(
      `across currencies there is one goal, in ${base}: drop the ${optionName("goal")} for ${other}`,
    );
  return request;
}

/** With no general goal, only the currencies that have one of their own are cleared. */
function currenciesWith(
  goals: Readonly<Record<string, Goal>>,
  currencies: readonly string[] = Object.keys(goals),
): readonly string[] {
  const lacking = currencies.find((currency) => !(currency in goals));
  if (lacking !== undefined)
    throw new UsageError(`${lacking} has no goal: add ${optionName("goal", `${lacking}=hurdle:2.5`)}`);
  return currencies;
}

/** Of the table options, only those that are not about columns apply to the tables of limits, cash and rates. */
export async function readLimitUpload(
  { decimal, encoding, ...question }: RunQuestion,
  { limits }: Uploads,
  onTable: TableListener,
): Promise<readonly LimitRow[] | undefined> {
  if (!limits) return undefined;
  const { readLimits } = await import("../../app/companies/read-limits.js");
  return readLimits(onSheet(sourceOf(limits[0]), "limits", sheetsOf(question)), { decimal, encoding }, onTable);
}

export async function readSettlementUploads(
  { decimal, encoding, base_currency: base, ...question }: RunQuestion,
  { cash, rates }: Uploads,
  onTable: TableListener,
): Promise<SettlementTables> {
  if (!cash && !rates) return {};
  const { readSettlementTables } = await import("../../app/proposals/settlement-tables.js");
  const sources = {
    cash: cash && onSheet(sourceOf(cash[0]), "cash", sheetsOf(question)),
    rates: rates && base ? { source: onSheet(sourceOf(rates[0]), "rates", sheetsOf(question)), base } : undefined,
  };
  return readSettlementTables(sources, { decimal, encoding }, onTable);
}
