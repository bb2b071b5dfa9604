import { budgetIn } from "./goal.js";
import { parseAmount } from "./money.js";
import type { StageMetric, VerifiedProposal } from "./proposal.js";

const WIDE_GAP_MIN = 0.1;
/** An answer is worth a mention if it settles this many times as much, on at most that many budgets. */
const BETTER_ANSWER = { gainMin: 1.05, budgetsMax: 5n };

/** Whether the answer is so far from its bound that people should be told. */
export function hasWideGap({ gap }: Pick<VerifiedProposal, "gap">): boolean {
  return gap >= WIDE_GAP_MIN;
}

/**
 * The cheapest much better answer that the search passed over the budget, where the gap is wide or the budget is 0. It
 * was not verified.
 */
export function largerBudgetOf(
  proposal: Pick<VerifiedProposal, "currency" | "goal" | "gap" | "settlement" | "stages">,
): Pick<StageMetric, "settlement" | "financing"> | null {
  const { currency, goal, settlement, stages } = proposal;
  const given = budgetIn(goal);
  const budget = given === null ? null : parseAmount(given, currency);
  if (budget === null || (budget > 0n && !hasWideGap(proposal))) return null;
  const [cheapest] = stages
    .filter(({ financing }) => financing > budget && (budget === 0n || financing <= BETTER_ANSWER.budgetsMax * budget))
    .filter((stage) => stage.settlement > BETTER_ANSWER.gainMin * Number(settlement))
    .sort((left, right) => Number(left.financing - right.financing));
  return cheapest ?? null;
}
