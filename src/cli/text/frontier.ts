import { groupThousands } from "../../domain/money.js";
import type { JsonOf } from "../../operations/fields.js";
import type { FRONTIER } from "../../operations/views/clearing.js";
import { formatTable } from "../output.js";
import { amplificationText, gapText, moneyText, percent } from "./figures.js";

export function frontierText({ currency, total, points }: JsonOf<typeof FRONTIER>): string {
  const rows = points.map((point) => [
    point.strategy,
    ...[point.goal, point.inclusion].map(percent),
    ...[point.settlement, point.financing, point.financing_bound].map(groupThousands),
    gapText(point.gap),
    amplificationText(point.amplification),
    point.goal_reached ? "" : "not reached within the credit limits",
  ]);
  const header = ["Strategy", "Goal", "Inclusion", "Settlement", "Financing", "Bound", "Gap", "Amplification", ""];
  const title = `What it takes to settle each share of ${moneyText(total, currency)}. No choice needs less than the bound.`;
  return `${title}\n\n${formatTable(header, rows)}`;
}
