// No loan, and a small one, on networks of other shapes than trade: a group, a district and a supply chain.
import { budgetFor } from "../support/hard-rows.js";
import { referenceData } from "../support/measure.js";
import { measureSolve, percent } from "../support/reference-rows.js";

/** `slowdownMax` is in CPU time, over that of trade-16680 at inclusion 0.25. That of `tiers` is what release f3c8fc7 took. */
const ROWS = [
  { network: "group", budget: 0, ofPartialMin: 0.99 },
  { network: "group", budget: 0.001, slowdownMax: 2 },
  { network: "district", budget: 0 },
  { network: "district", budget: 0.00001 },
  { network: "tiers", budget: 0 },
  { network: "tiers", budget: 0.001, inclusionMin: 0.169, slowdownMax: 7.3 },
  { network: "trade-16680", budget: 0 },
];

export async function run(scorecard) {
  const fileOf = (network) => referenceData(`networks/${network}.csv`, scorecard, "other shapes");
  if (!ROWS.every(({ network }) => fileOf(network))) return;
  const reference = measureSolve(fileOf("trade-16680"), "--inclusion", "0.25");
  const table = ROWS.map(({ network, budget, ofPartialMin, inclusionMin, slowdownMax }) => {
    const file = fileOf(network);
    const flags = ["--budget", budgetFor(file, budget)];
    const [whole, partial] = [measureSolve(file, ...flags), measureSolve(file, ...flags, "--partial")];
    const slowdown = whole.cpuSeconds / reference.cpuSeconds;
    const name = `${network} with budget ${percent(budget, 3)}`;
    if (ofPartialMin)
      scorecard.atLeast(`${name}, over the partial optimum`, whole.inclusion / partial.inclusion, ofPartialMin);
    if (inclusionMin) scorecard.atLeast(`${name}, inclusion`, whole.inclusion, inclusionMin);
    if (slowdownMax) scorecard.atMost(`${name}, CPU time over that of trade-16680`, slowdown, slowdownMax);
    const larger = whole.larger_budget;
    return {
      network,
      budget: percent(budget, 3),
      settlement: percent(whole.inclusion),
      "in part": percent(partial.inclusion),
      "larger budget named": larger
        ? `${percent(larger.settlement / whole.total)} for ${percent(larger.budget / whole.total, 3)}`
        : "",
      "CPU over trade-16680": slowdown.toFixed(1),
    };
  });
  scorecard.table(table);
}
