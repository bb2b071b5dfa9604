import { UsageError } from "../domain/errors.js";
import { budgetIn, type Goal, HURDLE_RANGE, isHurdle } from "../domain/goal.js";
import { DEFAULT_PAPER_SETTINGS, type PaperSettings, stagesOf } from "../domain/paper-settings.js";

/** How to solve. Plain JSON with no secret in it, so a run stores it as it is. */
export interface SolveOptions {
  readonly goal: Goal;
  readonly strategy: string;
  readonly seed: number;
  /** Null counts effort in work, which gives the same answer on every machine. */
  readonly timeLimitSeconds: number | null;
  /** Null takes the machine's cores. */
  readonly threads: number | null;
  readonly partial: boolean;
  readonly paper: PaperSettings;
  readonly preferences: { readonly overdueFirst: boolean; readonly breadth: boolean };
}

export const DEFAULT_STRATEGY = "best";
export const DEFAULT_SEED = 1;
const THREADS_MAX = 64;
const SECONDS_MIN = 0.001;

export function defaultSolveOptions(goal: Goal): SolveOptions {
  return {
    goal,
    strategy: DEFAULT_STRATEGY,
    seed: DEFAULT_SEED,
    timeLimitSeconds: null,
    threads: null,
    partial: false,
    paper: DEFAULT_PAPER_SETTINGS,
    preferences: { overdueFirst: false, breadth: false },
  };
}

export function checkSolveOptions(options: SolveOptions): void {
  const { goal, strategy, seed, timeLimitSeconds, threads, partial, preferences } = options;
  if ("inclusion" in goal) {
    need(goal.inclusion >= 0 && goal.inclusion <= 1, "the inclusion is a share from 0 to 1, such as 0.35");
  }
  if ("hurdle" in goal) need(isHurdle(goal.hurdle), `the hurdle is ${HURDLE_RANGE}`);
  need(/^\d+(\.\d+)?$/.test(budgetIn(goal) ?? "0"), "the budget is a plain amount of 0 or more, such as 250000.00");
  need(Number.isSafeInteger(seed) && seed >= 0, "the seed is a whole number of 0 or more");
  need(timeLimitSeconds === null || timeLimitSeconds > 0, "the time limit is a positive number of seconds");
  need(
    threads === null || (Number.isInteger(threads) && threads >= 1 && threads <= THREADS_MAX),
    `the number of threads is from 1 to ${THREADS_MAX}`,
  );
  if (strategy !== DEFAULT_STRATEGY) stagesOf(strategy);
  need(!partial || strategy === DEFAULT_STRATEGY, "partial settlement is solved exactly and takes no other strategy");
  need(!partial || !(preferences.overdueFirst || preferences.breadth), "preferences apply to whole invoices only");
}

/** One currency's options, when a time limit has to cover several: its share goes by its number of invoices. */
export function withTimeShare(options: SolveOptions, invoices: number, allInvoices: number): SolveOptions {
  if (options.timeLimitSeconds === null || invoices === 0) return options;
  return { ...options, timeLimitSeconds: (options.timeLimitSeconds * invoices) / allInvoices };
}

/** What is left of a time limit. One that is already spent still leaves a moment to find a first answer. */
export function withTimeSpent(options: SolveOptions, seconds: number): SolveOptions {
  if (options.timeLimitSeconds === null) return options;
  return { ...options, timeLimitSeconds: Math.max(SECONDS_MIN, options.timeLimitSeconds - seconds) };
}

function need(condition: boolean, rule: string): void {
  if (!condition) throw new UsageError(rule);
}
