import { displayAmount, formatAmount } from "../domain/money.js";
import { wideGapOf } from "../domain/wide-gap.js";

type Summary = Parameters<typeof wideGapOf>[0];

export function wideGapJson(proposal: Summary): Record<string, unknown> {
  const wide = wideGapOf(proposal);
  const better = wide?.largerBudget;
  const money = (minor: bigint): string => formatAmount(minor, proposal.currency);
  return {
    wide_gap: wide !== null,
    larger_budget: better ? { budget: money(better.financing), settlement: money(better.settlement) } : null,
  };
}

/** One paragraph, or none. */
export function wideGapText(proposal: Summary): string[] {
  const wide = wideGapOf(proposal);
  if (!wide) return [];
  const money = (minor: bigint): string => displayAmount(minor, proposal.currency);
  const better = "budget" in proposal.goal ? "settles much more" : "needs much less financing";
  const lines = [
    `The gap is wide: a choice that ${better} may exist, or the bound may be loose.`,
    "A longer search (--strategy best with --time-limit) may narrow it, and --partial has none.",
  ];
  if (wide.largerBudget) {
    const { financing, settlement } = wide.largerBudget;
    lines.push(`The search saw a choice that settles ${money(settlement)} with a budget of ${money(financing)}.`);
  }
  return [lines.join("\n")];
}
