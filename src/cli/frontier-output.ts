import { type Frontier, pointRecord } from "../domain/frontier.js";
import { displayAmount, formatAmount, groupThousands } from "../domain/money.js";
import { formatTable } from "./output.js";
import { amplificationText, percent } from "./proposal-output.js";

export function frontierJson({ currency, total, points }: Frontier): Record<string, unknown> {
  return {
    currency,
    total: formatAmount(total, currency),
    points: points.map((point) => pointRecord(point, currency)),
  };
}

export function frontierText({ currency, total, points }: Frontier): string {
  const rows = points.map(
    ({ strategy, goal, goalReached, inclusion, settlement, financing, financingBound, gap, amplification }) => [
      strategy,
      percent(goal),
      percent(inclusion),
      ...[settlement, financing, financingBound].map((minor) => groupThousands(formatAmount(minor, currency))),
      percent(Math.ceil(gap * 1e4) / 1e4),
      amplificationText(amplification),
      goalReached ? "" : "not reached within the credit limits",
    ],
  );
  const header = ["Strategy", "Goal", "Inclusion", "Settlement", "Financing", "Bound", "Gap", "Amplification", ""];
  const title = `What it takes to settle each share of ${displayAmount(total, currency)}. No choice needs less than the bound.`;
  return `${title}\n\n${formatTable(header, rows)}`;
}
