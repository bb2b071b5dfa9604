import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { STAGE_NAMES, stagesOf } from "../../../src/domain/paper-settings.js";
import { runStages } from "../../../src/solver/paper/run-stages.js";
import {
  atLeast,
  everySelection,
  forAll,
  networkOf,
  recount,
  settledOf,
  smallProblems,
  stageContext,
  totalOf,
  within,
} from "../../support/small-problems.js";

function run(network, target, strategy, { limits = null, seed = 1, ...changes } = {}) {
  return runStages({ network, target, limits }, stagesOf(strategy), { ...stageContext(network, {}, seed), ...changes });
}

const trade = generateNetwork({ invoices: 3325, seed: 1 });
const quarter = atLeast(Math.ceil(totalOf(trade) / 4));

describe.each(["paper-add", "paper-remove"])("%s", (strategy) => {
  it("answers an empty network with nothing", () => {
    expect(run(networkOf(""), atLeast(0), strategy).settlement).toBe(0);
    expect(run(networkOf(""), within(5), strategy).settlement).toBe(0);
  });

  it("settles a lone invoice exactly when the goal calls for it", () => {
    const settled = (target) => run(networkOf("AB10"), target, strategy).settlement;
    expect([atLeast(0), atLeast(1), within(9), within(10)].map(settled)).toEqual([0, 10, 0, 10]);
  });

  it("clears a cycle with no financing", () => {
    for (const target of [atLeast(30), within(0)]) {
      expect(settledOf(run(networkOf("AB10 BC10 AD3 CA10"), target, strategy))).toEqual([0, 1, 3]);
    }
  });

  it("settles what credit limits allow when they put the inclusion out of reach", () => {
    const limits = Float64Array.of(0, 0, 0, 5);
    expect(settledOf(run(networkOf("AB10 BC4 BC6 CA10 DA5 DB7"), atLeast(42), strategy, { limits }))).toEqual([
      0, 1, 2, 3, 4,
    ]);
  });

  it("gives the same answer for the same seed, and another for another", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => run(trade, quarter, strategy, { seed }).selected);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it.each([0, 1, 40])("still has a fair answer to both goals when stopped at look %i", (looks) => {
    const stopped = (target) => {
      let left = looks;
      return run(trade, target, strategy, { shouldStop: () => left-- <= 0 });
    };
    const reached = stopped(quarter);
    expect(reached.settlement).toBeGreaterThanOrEqual(quarter.atLeast);
    expect(reached.financing).toBeLessThan(0.8 * reached.settlement);
    const budget = Math.floor(totalOf(trade) / 10);
    const afforded = stopped(within(budget));
    expect(afforded.financing).toBeLessThanOrEqual(budget);
    expect(afforded.settlement).toBeGreaterThan(budget);
  });
});

it("reports each stage, and a completion when they stop short of the inclusion", () => {
  const heard = (strategy) => {
    const names = [];
    run(trade, quarter, strategy, { onStage: (name) => names.push(name) });
    return names;
  };
  expect(heard("paper-add")).toEqual(stagesOf("paper-add"));
  expect(heard("bilateral,paths")).toEqual(["bilateral", "paths", "completion"]);
});

it("keeps goal and limits for any stages, settings and moment of stopping", () => {
  const cases = fc.record({
    problem: smallProblems,
    stages: fc.array(fc.constantFrom(...STAGE_NAMES), { maxLength: 4 }),
    looks: fc.oneof(fc.nat(12), fc.constant(Infinity)),
    settings: fc.record({
      stepEdge: fc.constantFrom(null, 3, 1000),
      bilateralOrdered: fc.boolean(),
      pathNetPositions: fc.boolean(),
      pathMinLength: fc.constantFrom(2, 3),
      annealingChoice: fc.constantFrom("random", "frontier"),
    }),
  });
  const check = ({ problem, stages, looks, settings }) => {
    let left = looks;
    const answer = runStages(problem, stages, {
      ...stageContext(problem.network, settings),
      shouldStop: () => left-- <= 0,
    });
    const { settlement, financing } = answer;
    expect(recount(problem, answer.selected)).toMatchObject({ settlement, financing, keepsLimits: true });
    if (!problem.limits || problem.target.kind === "financing") expect(answer.meetsTarget()).toBe(true);
  };
  fc.assert(fc.property(cases, check), { seed: 2021, numRuns: 3000 });
});

it("paper-remove finds the optimum of most small problems", () => {
  const outcomes = [];
  forAll(smallProblems, (problem) => {
    const feasible = everySelection(problem).filter((each) => each.meetsGoal && each.keepsLimits);
    fc.pre(feasible.length > 0);
    const costOf = (each) => (problem.target.kind === "settlement" ? each.financing : -each.settlement);
    const answer = run(problem.network, problem.target, "paper-remove", { limits: problem.limits });
    outcomes.push(answer.meetsTarget() && costOf(answer) === Math.min(...feasible.map(costOf)));
  });
  expect(outcomes.filter(Boolean).length / outcomes.length).toBeGreaterThan(0.75);
});
