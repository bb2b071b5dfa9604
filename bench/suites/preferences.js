// What each preference gains and costs from the default strategy's answer, and how little a withdrawal changes it.

import { generateNetwork } from "../../dist/app/generate/generate-network.js";
import { closenessOf } from "../../dist/domain/paper-settings.js";
import { clearNetwork } from "../../dist/engine/clear-network.js";
import { poseProblem } from "../../dist/engine/pose-problem.js";
import { defaultSolveOptions } from "../../dist/engine/solve-options.js";
import { findCandidates } from "../../dist/graph/memory/find-candidates.js";
import { Configuration } from "../../dist/solver/configuration.js";
import { preferBreadth } from "../../dist/solver/preferences/breadth.js";
import { preferOverdue } from "../../dist/solver/preferences/overdue.js";
import { Random } from "../../dist/solver/random.js";
import { repair } from "../../dist/solver/repair.js";

const GOALS = [{ inclusion: 0.25 }, { inclusion: 0.35 }, { budget: "800000" }];
const OVERDUE_SHARE = 0.25;
const LEAST_SHIFT = 1.2;

export async function run(scorecard) {
  const network = generateNetwork({ invoices: 16_680, seed: 1 });
  const random = new Random(1);
  const overdue = Uint8Array.from(network.amount, () => Number(random.next() < OVERDUE_SHARE));
  for (const goal of GOALS) {
    const options = defaultSolveOptions(goal);
    const debts = { currency: "EUR", network, limits: null };
    const candidates = findCandidates(network, closenessOf(options.paper, "EUR"));
    const { settled } = await clearNetwork({ ...debts, candidates }, options, {});
    const optimum = new Configuration(poseProblem(debts, goal), Uint8Array.from(settled, Math.sign));
    const title = Object.entries(goal).flat().join(" ");
    measurePreferences(scorecard, title, optimum, overdue);
    scorecard.table([1, 10, 100].map((count) => measureWithdrawal(title, optimum, goal, count)));
  }
}

function measurePreferences(scorecard, title, optimum, overdue) {
  const overdueFirst = (configuration) => preferOverdue(configuration, overdue, new Random(1));
  const breadth = (keep) => (configuration) => preferBreadth(configuration, new Random(1), keep);
  const ways = { none: [], overdue: [overdueFirst], breadth: [breadth()], both: [overdueFirst, breadth(overdue)] };
  const rows = Object.entries(ways).map(([way, steps]) => {
    const configuration = new Configuration(optimum.problem, optimum.selected);
    const started = performance.now();
    for (const step of steps) step(configuration);
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    return { [title]: way, ...reachOf(configuration, overdue), ...priceOf(configuration, optimum), seconds };
  });
  scorecard.table(rows);
  for (const [row, figure] of [
    [rows[1], "% of overdue debt settled"],
    [rows[2], "% of companies served"],
  ]) {
    scorecard.atLeast(
      `${title}, ${figure}, with the preference over without`,
      row[figure] / rows[0][figure],
      LEAST_SHIFT,
    );
  }
}

function reachOf({ network, selected }, overdue) {
  const overdueAmong = (flags) =>
    network.amount.reduce((sum, amount, invoice) => sum + amount * overdue[invoice] * flags[invoice], 0);
  const served = new Set(
    [network.debtor, network.creditor].flatMap((ends) => [...ends.filter((_, invoice) => selected[invoice])]),
  );
  return {
    "% of overdue debt settled": ((100 * overdueAmong(selected)) / overdueAmong(overdue)).toFixed(1),
    "% of companies served": ((100 * served.size) / network.companyCount).toFixed(1),
  };
}

function priceOf(configuration, optimum) {
  const change = (figure) => `${(100 * (configuration[figure] / optimum[figure] - 1)).toFixed(2)}%`;
  return { "change in financing": change("financing"), "change in settlement": change("settlement") };
}

function measureWithdrawal(title, optimum, goal, count) {
  const { network, selected } = optimum;
  const settled = Int32Array.from(selected.keys()).filter((invoice) => selected[invoice]);
  new Random(count).shuffle(settled);
  const withdrawn = new Set(settled.subarray(0, count));
  const remaining = (column) => column.filter((_, invoice) => !withdrawn.has(invoice));
  const [debtor, creditor, amount, previous] = [network.debtor, network.creditor, network.amount, selected].map(
    remaining,
  );
  const problem = poseProblem(
    { currency: "EUR", network: { ...network, debtor, creditor, amount }, limits: null },
    goal,
  );
  const repaired = repair(problem, previous, new Random(1));
  const changed = previous.filter((state, invoice) => state !== repaired.selected[invoice]).length;
  return { [`${title}: withdrawn`]: count, "other invoices changed": changed, ...priceOf(repaired, optimum) };
}
