import fc from "fast-check";
import { expect, it } from "vitest";
import { generateNetwork } from "../../src/app/generate/generate-network.js";
import { stagesOf } from "../../src/domain/paper-settings.js";
import { runStages } from "../../src/solver/paper/run-stages.js";
import { Random } from "../../src/solver/random.js";
import { repair } from "../../src/solver/repair.js";
import {
  atLeast,
  configurationOf,
  forAll,
  NO_BUDGET,
  recount,
  settledOf,
  smallProblemsWithCash,
  stageContext,
  totalOf,
  within,
} from "../support/small-problems.js";

function repaired(text, target, settled, limits?) {
  const { problem, selected } = configurationOf(text, target, settled, limits);
  return settledOf(repair(problem, selected, new Random(1)));
}

it("makes up a shortfall with one fitting invoice, not with many small ones or a needlessly large one", () => {
  expect(repaired("AB50 CD3 CD3 CD4 CD11 CD90", atLeast(60), [0])).toEqual([0, 4]);
});

it("prefers an invoice that a surplus pays for", () => {
  expect(repaired("AB50 CD10 BC12", atLeast(60), [0])).toEqual([0, 2]);
});

it("drops the one invoice that brings the financing back within the budget", () => {
  expect(repaired("AB50 BC50 DE2 DE3 DE8 DE30", within(86), [0, 1, 2, 3, 4, 5])).toEqual([0, 1, 2, 3, 5]);
});

it("closes a broken cycle by another way round instead of unravelling it", () => {
  const broken = "BC10 CD10 DE10 EA10 AF10 FB10 AG10";
  expect(repaired(broken, within(0), [0, 1, 2, 3])).toEqual([0, 1, 2, 3, 4, 5]);
  expect(repaired(broken, NO_BUDGET, [0, 1, 2, 3], [0, 0, 0, 0, 0, 0, 0])).toEqual([0, 1, 2, 3, 4, 5]);
});

it("unravels a broken cycle when nothing can close it, and leaves the others alone", () => {
  expect(repaired("BC10 CA10 DE7 ED7", within(0), [0, 1, 2, 3])).toEqual([2, 3]);
});

it("stops a cascade at the company it started from when a larger invoice has to go", () => {
  // B lost 37 from A. No single flip brings B that much from someone who can spare it.
  expect(repaired("AB63 BA100 AC5 CA5 BD200 DB200", within(0), [0, 1, 2, 3, 4, 5])).toEqual([2, 3, 4, 5]);
});

it("restores goal and limits from any earlier answer, and changes nothing when they hold", () => {
  const check = (problem, bits) => {
    const previous = Uint8Array.from(problem.network.amount, (_, invoice) => (bits >> invoice) & 1);
    const { selected } = repair(problem, previous, new Random(bits));
    const [before, after] = [recount(problem, previous), recount(problem, selected)];
    expect(after.keepsLimits).toBe(true);
    if (!problem.limits || problem.target.kind === "financing") expect(after.meetsGoal).toBe(true);
    if (before.keepsLimits && before.meetsGoal) expect(selected).toEqual(previous);
  };
  forAll(fc.array(fc.tuple(smallProblemsWithCash, fc.nat(511))), (cases) => {
    for (const [problem, bits] of cases) check(problem, bits);
  });
});

it("answers the withdrawal of one settled invoice in fifty with fewer changes than that, at a like financing", () => {
  const whole = generateNetwork({ invoices: 16_680, seed: 1 });
  const problemOf = (network) => ({ network, target: atLeast(Math.ceil(totalOf(network) * 0.3)), limits: null });
  const earlier = runStages(problemOf(whole), stagesOf("paper-remove"), stageContext(whole));
  const withdrawn = new Set(settledOf(earlier).filter((_, place) => place % 50 === 0));
  const [debtor, creditor, amount, previous] = [whole.debtor, whole.creditor, whole.amount, earlier.selected].map(
    (column) => column.filter((_, invoice) => !withdrawn.has(invoice)),
  );
  const answer = repair(problemOf({ ...whole, debtor, creditor, amount }), previous, new Random(1));
  const changes = previous.filter((settled, invoice) => settled !== answer.selected[invoice]).length;
  expect(answer.meetsTarget()).toBe(true);
  expect(changes).toBeGreaterThan(0);
  expect(changes).toBeLessThan(withdrawn.size);
  expect(answer.financing).toBeLessThan(1.05 * earlier.financing);
});
