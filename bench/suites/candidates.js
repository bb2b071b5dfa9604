// What the graph's candidates add: the same generated networks solved with them and without.
import { generateNetwork } from "../../dist/app/generate/generate-network.js";
import { NO_CANDIDATES } from "../../dist/domain/candidates.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS } from "../../dist/domain/paper-settings.js";
import { clearNetwork } from "../../dist/engine/clear-network.js";
import { defaultSolveOptions } from "../../dist/engine/solve-options.js";
import { findCandidates } from "../../dist/graph/memory/find-candidates.js";
import { percent } from "../support/reference-rows.js";

const INVOICES = 5000;
const SEEDS = [11, 12, 13, 14];
const BUDGETS = [0.00002, 0.0001, 0.001];

export async function run(scorecard) {
  const table = [];
  for (const budget of BUDGETS) {
    const goalOf = (total) => ({ budget: (Math.floor(budget * total) / 100).toFixed(2) });
    table.push(await compare(`budget ${percent(budget, 3)}`, "best", goalOf, "settlement"));
  }
  for (const strategy of ["best", "paper-add"]) {
    table.push(await compare("inclusion 0.25", strategy, () => ({ inclusion: 0.25 }), "financing"));
  }
  scorecard.table(table);
}

async function compare(goal, strategy, goalOf, figure) {
  const shares = { with: 0, without: 0 };
  for (const seed of SEEDS) {
    const network = generateNetwork({ invoices: INVOICES, seed });
    const total = network.amount.reduce((sum, amount) => sum + amount, 0);
    const options = { ...defaultSolveOptions(goalOf(total)), strategy };
    const found = findCandidates(network, closenessOf(DEFAULT_PAPER_SETTINGS, "EUR"));
    for (const [way, candidates] of Object.entries({ with: found, without: NO_CANDIDATES })) {
      const proposal = await clearNetwork({ currency: "EUR", network, limits: null, candidates }, options);
      shares[way] += Number(proposal[figure]) / total / SEEDS.length;
    }
  }
  const ratio = (shares.with / shares.without).toFixed(3);
  return { goal, strategy, figure, with: percent(shares.with, 3), without: percent(shares.without, 3), ratio };
}
