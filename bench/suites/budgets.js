// Twenty budgets on three networks: more budget must not settle less, and the two kinds of goal must agree.
import { join } from "node:path";
import { budgetFor } from "../support/hard-rows.js";
import { referenceData } from "../support/measure.js";
import { measureSolve, percent } from "../support/reference-rows.js";

const NETWORKS = ["trade-3325", "trade-16680", "sarafu-netted"];
const BUDGETS = Array.from({ length: 20 }, (_, step) => 0.00001 * 5000 ** (step / 19));
const COMPARED_BUDGET_MIN = 0.0005;

export async function run(scorecard) {
  const folder = referenceData("networks", scorecard, "the budgets");
  if (!folder) return;
  const table = BUDGETS.map((budget) => ({ budget: percent(budget, 4) }));
  for (const network of NETWORKS) {
    const file = join(folder, `${network}.csv`);
    let [mostSettled, worstFall, worstNeed] = [0, 0, 0];
    BUDGETS.forEach((budget, step) => {
      const { inclusion } = measureSolve(file, "--budget", budgetFor(file, budget));
      mostSettled = Math.max(mostSettled, inclusion);
      if (mostSettled > 0) worstFall = Math.max(worstFall, 1 - inclusion / mostSettled);
      const need =
        budget < COMPARED_BUDGET_MIN ? null : measureSolve(file, "--inclusion", String(inclusion)).share / budget;
      worstNeed = Math.max(worstNeed, need ?? 0);
      table[step][network] = `${percent(inclusion)}${need === null ? "" : ` (${need.toFixed(2)})`}`;
    });
    scorecard.atMost(`${network}, the most settlement lost to a larger budget`, worstFall, 0.01);
    scorecard.atMost(`${network}, the most financing for a budget's inclusion, over that budget`, worstNeed, 1.05);
  }
  scorecard.table(table);
}
