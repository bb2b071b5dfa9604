import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flowBound } from "../../../src/solver/bounds/bound.js";
import { settleInPart } from "../../../src/solver/flow/settle-in-part.js";
import { BestSoFar } from "../../../src/solver/optimiser/best-so-far.js";
import { branchAndCut } from "../../../src/solver/optimiser/branch-and-cut.js";
import { defaultEffort, quickEffort } from "../../../src/solver/optimiser/effort.js";
import { negotiate } from "../../../src/solver/optimiser/negotiate.js";
import { beginSearch } from "../../../src/solver/optimiser/search.js";
import { settledBy } from "../../../src/solver/solve.js";
import { inlineRuntime, optimumOf, scoreOf, solveVerified, verified } from "../../support/inline-solver.js";
import {
  everySelection,
  smallHurdleProblems,
  smallProblemsWithCash,
  stageContext,
} from "../../support/small-problems.js";

const objectiveOf = (problem, figures) =>
  problem.target.kind === "settlement" ? figures.financing : scoreOf(problem, figures);
const mostSettled = (problem) =>
  Math.max(...everySelection(problem).map(({ keepsLimits, settlement }) => (keepsLimits ? settlement : 0)));

/** `best` would just enumerate networks this small, so its other stages are called here on their own. */
async function afterStage(problem, stage) {
  const flow = settleInPart(problem);
  const found = new BestSoFar(problem, flowBound(problem, flow));
  const figuresNow = () => verified(problem, { settled: settledBy(found.best), certificate: found.certificate });
  const { candidates } = stageContext(problem.network);
  const effort = { ...quickEffort(defaultEffort(Infinity)), chainSteps: 300 };
  await stage(beginSearch({ problem, candidates, seed: 1 }, found, flow, inlineRuntime(), () => effort));
  return { figures: figuresNow(), flowBound: flowBound(problem, flow).value };
}

describe.each([
  ["an inclusion or a budget", smallProblemsWithCash],
  ["a hurdle", smallHurdleProblems],
])("%s against brute force, with and without limits and cash", (_, problems) => {
  const forAllProblems = (numRuns, check) => fc.assert(fc.asyncProperty(problems, check), { seed: 7, numRuns });

  it("best gives the optimum with no gap, or the most that can be settled", async () => {
    await forAllProblems(300, async (problem) => {
      const [figures, optimum] = [await solveVerified(problem), optimumOf(problem)];
      expect(figures.goalReached).toBe(optimum !== Infinity);
      if (!figures.goalReached) expect(figures.settlement).toBe(mostSettled(problem));
      else expect([objectiveOf(problem, figures), figures.bound, figures.gap]).toEqual([optimum, optimum, 0]);
    });
  });

  it("the decomposition has flow bound ≤ company bound ≤ optimum ≤ answer", async () => {
    let strongerThanFlow = 0;
    await forAllProblems(400, async (problem) => {
      const { figures, flowBound } = await afterStage(problem, negotiate);
      if (!figures.goalReached) return;
      const chain = [flowBound, figures.certifiedBound, optimumOf(problem), objectiveOf(problem, figures)];
      const direction = problem.target.kind === "settlement" ? 1 : -1;
      expect(chain).toEqual(chain.toSorted((left, right) => direction * (left - right)));
      if (figures.certifiedBound !== flowBound) strongerThanFlow++;
    });
    expect(strongerThanFlow).toBeGreaterThan(40);
  });

  it("branch and cut finds and proves the optimum", async () => {
    await forAllProblems(120, async (problem) => {
      fc.pre(problem.network.amount.length > 0);
      const { figures } = await afterStage(problem, ({ found, runtime }) => branchAndCut(found, runtime));
      const optimum = optimumOf(problem);
      if (optimum === Infinity) expect(figures.settlement).toBe(mostSettled(problem));
      else expect([objectiveOf(problem, figures), figures.bound]).toEqual([optimum, optimum]);
    });
  });
});
