import { budgetIn } from "./goal.js";
import { parseAmount } from "./money.js";
import type { StageMetric, VerifiedProposal } from "./proposal.js";

const WIDE_GAP_MIN = 0.1;
/** An answer is worth a mention if it settles this many times as much, on at most that many budgets, if there is one. */
const BETTER_ANSWER = { gainMin: 1.05, budgetsMax: 5n };

export interface WideGap {
  /** The cheapest much better answer that the search passed on its way, over the budget. It was not verified. */
  readonly largerBudget: Pick<StageMetric, "settlement" | "financing"> | null;
}

/** Null unless the answer is so far from its bound that people should be told. */
export function wideGapOf(
  proposal: Pick<VerifiedProposal, "currency" | "goal" | "gap" | "settlement" | "stages">,
): WideGap | null {
  const { currency, goal, gap, settlement, stages } = proposal;
  if (gap < WIDE_GAP_MIN) return null;
  const given = budgetIn(goal);
  if (given === null) return { largerBudget: null };
  const budget = parseAmount(given, currency);
  const [cheapest] = stages
    .filter(({ financing }) => financing > budget && (budget === 0n || financing <= BETTER_ANSWER.budgetsMax * budget))
    .filter((stage) => stage.settlement > BETTER_ANSWER.gainMin * Number(settlement))
    .sort((left, right) => Number(left.financing - right.financing));
  return { largerBudget: cheapest ?? null };
}
