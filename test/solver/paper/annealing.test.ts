import { expect, it } from "vitest";
import { DEFAULT_PAPER_SETTINGS } from "../../../src/domain/paper-settings.js";
import { Configuration } from "../../../src/solver/configuration.js";
import { anneal } from "../../../src/solver/paper/annealing.js";
import { scheduleFor } from "../../../src/solver/paper/cooling.js";
import {
  atLeast,
  configurationOf,
  everySelection,
  forAll,
  settledOf,
  smallNetworks,
  stageContext,
  totalOf,
} from "../../support/small-problems.js";

const HOT = { annealingTemperature: 1000, coolingLaw: "none", annealingIterations: 3000 };

it("climbs out of a poor start only when it is warm", () => {
  const annealed = (settings) => {
    const configuration = configurationOf("AB10 BC10 DE10 ED10", atLeast(20), [0, 1]);
    anneal(configuration, stageContext(configuration.network, settings));
    return configuration.financing;
  };
  expect([annealed({ annealingTemperature: 0 }), annealed(HOT)]).toEqual([10, 0]);
});

it("with the frontier choice, never reaches companies it does not touch", () => {
  const configuration = configurationOf("AB10 BC10 DE10 ED10", atLeast(20), [0, 1]);
  anneal(configuration, stageContext(configuration.network, { ...HOT, annealingChoice: "frontier" }));
  expect(settledOf(configuration)).toEqual([0, 1]);
});

it("when hot, does as well as every selection that reaches the inclusion with no invoice to spare", () => {
  forAll(smallNetworks, (network) => {
    const problem = { network, target: atLeast(Math.ceil(totalOf(network) / 2)), limits: null };
    const all = everySelection(problem);
    const tight = all.filter(
      (each) =>
        each.meetsGoal &&
        settledOf(each).every((invoice) => each.settlement - network.amount[invoice] < problem.target.atLeast),
    );
    const configuration = new Configuration(problem, all.at(-1).selected);
    anneal(configuration, stageContext(network, { ...HOT, annealingIterations: 10_000 }));
    expect(configuration.meetsTarget()).toBe(true);
    expect(configuration.financing).toBeLessThanOrEqual(Math.min(...tight.map((each) => each.financing)));
  });
});

it.each([
  ["geometric", 8 * 0.5 ** 2],
  ["linear", 8 * 0.8],
  ["logarithmic", 4],
  ["none", 8],
])("cools by the %s law", (coolingLaw, third) => {
  const changes = { coolingLaw, coolingRate: 0.5, annealingTemperature: 8, annealingIterations: 10 };
  const { temperatureAt } = scheduleFor(100, { ...DEFAULT_PAPER_SETTINGS, ...changes });
  expect(temperatureAt(0)).toBe(8);
  expect(temperatureAt(2)).toBeCloseTo(third);
});

it("cools as the paper does at the paper's size, and alike for each invoice beyond it", () => {
  const [paper, tenfold] = [145_540, 1_455_400].map((size) => scheduleFor(size, DEFAULT_PAPER_SETTINGS));
  expect(paper.temperatureAt(1)).toBeCloseTo(0.999e-3, 12);
  expect(tenfold.temperatureAt(10)).toBeCloseTo(0.999e-4, 12);
  expect(tenfold.iterations).toBe(10 * paper.iterations);
});
