import type { Goal } from "../../domain/goal.js";
import type { LimitRow, MatchedLimits, UnmatchedLimit } from "../../domain/limit-table.js";
import type { Rates } from "../../domain/rates.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener } from "../../domain/table-reading.js";
import { readRates } from "../../feeds/read-rates.js";
import type { PolicySheets, TableSource } from "../../feeds/tables/source.js";
import { readCash } from "../companies/read-limits.js";

/** How a clearing settles, as its settings name it. Plain JSON; the entry point reads the files. */
export interface SettlementSettings {
  readonly netting?: boolean;
  readonly cashFile?: string;
  readonly rates?: { readonly file: string; readonly base: string };
  readonly sheets?: PolicySheets;
}

export interface SettlementTables {
  readonly cashRows?: readonly LimitRow[];
  readonly rates?: Rates;
}

export async function readSettlementTables(
  {
    cash,
    rates,
  }: { readonly cash?: TableSource; readonly rates?: { readonly source: TableSource; readonly base: string } },
  options: TableOptions = {},
  onTable?: TableListener,
): Promise<SettlementTables> {
  return {
    cashRows: cash && (await readCash(cash, options, onTable)),
    rates: rates && (await readRates(rates.source, rates.base, options, onTable)),
  };
}

/** A near match is never given cash that was not put in its name, so these rows cap nothing. */
export function unmatchedCashOf(cash: MatchedLimits | undefined): UnmatchedLimit[] {
  return cash?.unmatched.map((row) => ({ ...row, caps: [] })) ?? [];
}

/** What was given once, and so holds in full in each of these currencies. */
export function sharedAmountWarnings(
  proposals: readonly { readonly currency: string }[],
  given: { goals?: Readonly<Record<string, Goal>>; goal: Goal; maxExposure?: string; cashRows?: readonly LimitRow[] },
): string[] {
  const all = proposals.map(({ currency }) => currency);
  const budget = "budget" in given.goal ? given.goal.budget : undefined;
  const amounts: [string, string | undefined, string[]][] = [
    ["budget", budget, all.filter((currency) => !given.goals?.[currency])],
    ["cap on exposure", given.maxExposure, all],
  ];
  const warnings = amounts.flatMap(([name, amount, currencies]) =>
    Number(amount) > 0 && currencies.length > 1
      ? `the one ${name} holds in each currency: ${currencies.map((currency) => `${amount} ${currency}`).join(" and ")}`
      : [],
  );
  if (all.length > 1 && given.cashRows?.some(({ currency, amountIn }) => currency === null && amountIn))
    warnings.push(`cash that names no currency counts in full in each of ${all.join(" and ")}`);
  return warnings;
}
