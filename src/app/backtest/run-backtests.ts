import { refuseAmbiguous } from "../../domain/ambiguous-amount.js";
import type { Backtest, BacktestReport, BacktestTerms, NightlyPolicy } from "../../domain/backtest.js";
import { dateOfDay, dayOf } from "../../domain/dates.js";
import { SetoffError, UsageError } from "../../domain/errors.js";
import { matchLimitsTo, type UnmatchedLimit } from "../../domain/limit-table.js";
import { optionName } from "../../domain/option-name.js";
import type { Progress } from "../../domain/progress.js";
import { limitsOf } from "../../engine/solve-networks.js";
import type { SolveOptions } from "../../engine/solve-options.js";
import type { JudgedClaims } from "../intake/networks-of-documents.js";
import type { DebtDocuments } from "../proposals/debts-in-documents.js";
import { sharedAmountWarnings } from "../proposals/settlement-tables.js";
import { type DatedDebts, datedDebtsOf } from "./dated-debts.js";
import { replay } from "./replay.js";
import { sumUp } from "./sum-up.js";

export interface BacktestRequest extends Pick<DebtDocuments, "limitRows" | "defaultLimit" | "ambiguous"> {
  readonly policies: readonly NightlyPolicy[];
  /** Each policy's goal takes the place of theirs. */
  readonly options: SolveOptions;
  readonly terms: BacktestTerms;
}

/** Ten years. A longer period comes from a mistyped year far more often than from a wish. */
const PERIOD_DAYS_MAX = 3653;

/** Replays each policy on each currency's invoices. */
export async function runBacktests(
  judged: JudgedClaims,
  { policies, options, terms, limitRows, defaultLimit, ambiguous = [] }: BacktestRequest,
  progress: Progress,
): Promise<BacktestReport & { unmatchedLimits: readonly UnmatchedLimit[]; warnings: string[] }> {
  const { debts: currencies, assumed } = datedDebtsOf(judged, terms.termDays);
  if (currencies.length === 0) {
    const cause =
      assumed.length > 0
        ? `no invoice has an issue date (the first is at ${assumed[0].first}): name its column with ${optionName("map", "issue_date=HEADER")}`
        : "the files hold no debt";
    throw new SetoffError(`there is nothing to replay, since ${cause}`, { code: "nothing_to_replay" });
  }
  for (const { currency } of currencies) refuseAmbiguous(ambiguous, currency);
  const companies = currencies.flatMap(({ companyIds }) => companyIds);
  const credit = { file: limitRows && matchLimitsTo(limitRows, companies), defaultLimit };
  const [fromDay, untilDay] = periodOf(currencies, terms);
  const plans = currencies.flatMap((debts) =>
    policies.map((policy) => {
      // With no last day given, the nights go on until one has seen the last invoice.
      const round = terms.until === undefined ? Math.ceil : Math.floor;
      const length = round((untilDay - fromDay) / policy.everyDays) + 1;
      const nightDays = Array.from({ length }, (_, night) => fromDay + night * policy.everyDays);
      const limits = limitsOf(debts, credit);
      return { policy, debts, nightDays, terms, limits, options: { ...options, goal: policy.goal } };
    }),
  );
  const nightCount = plans.reduce((count, { nightDays }) => count + nightDays.length, 0);
  let done = 0;
  const backtests: Backtest[] = [];
  for (const plan of plans) {
    const replayed = await replay(plan, (date) => progress(`Replaying ${date}: night`, ++done, nightCount));
    backtests.push(sumUp(plan.policy, plan, replayed, untilDay));
  }
  const warnings = sharedAmountWarnings(currencies, { goal: options.goal, maxExposure: terms.maxExposure });
  return { terms, backtests, assumed, warnings, unmatchedLimits: credit.file?.unmatched ?? [] };
}

function periodOf(currencies: readonly DatedDebts[], { from, until }: BacktestTerms): [number, number] {
  const issued = Float64Array.from(currencies.flatMap(({ issueDay }) => Array.from(issueDay))).sort();
  const [first, last] = [issued[0], issued[issued.length - 1]];
  const [fromDay, untilDay] = [from ? dayOf(from) : first, until ? dayOf(until) : last];
  const period = `the nights would run from ${dateOfDay(fromDay)} to ${dateOfDay(untilDay)}`;
  const advice = `The invoices are dated from ${dateOfDay(first)} to ${dateOfDay(last)}: choose the period with ${optionName("from")} and ${optionName("until")}`;
  if (untilDay < fromDay) throw new UsageError(`${period}, which is backwards. ${advice}`);
  if (untilDay - fromDay > PERIOD_DAYS_MAX) throw new UsageError(`${period}, which is over ten years. ${advice}`);
  return [fromDay, untilDay];
}
