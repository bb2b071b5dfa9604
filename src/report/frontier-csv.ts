import { formatAmount } from "../domain/money.js";
import type { Frontier } from "../domain/report.js";
import { csvChunks } from "./files/csv.js";

const HEADER = [
  "currency",
  "strategy",
  "goal",
  "goal_reached",
  "inclusion",
  "settlement",
  "financing",
  "financing_bound",
  "amplification",
  "gap",
];

export function frontierCsv(frontiers: readonly Frontier[]): Iterable<string> {
  const rows = frontiers.flatMap(({ currency, points }) =>
    points.map(
      ({ strategy, goal, goalReached, inclusion, settlement, financing, financingBound, amplification, gap }) => {
        const amounts = [settlement, financing, financingBound].map((minor) => formatAmount(minor, currency));
        return [currency, strategy, goal, goalReached, inclusion, ...amounts, amplification, gap];
      },
    ),
  );
  return csvChunks(HEADER, rows);
}
