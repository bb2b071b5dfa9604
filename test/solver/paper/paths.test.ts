import { expect, it } from "vitest";
import { Configuration } from "../../../src/solver/configuration.js";
import { settlePaths } from "../../../src/solver/paper/paths.js";
import {
  configurationOf,
  forAll,
  NO_BUDGET,
  settledOf,
  smallNetworks,
  stageContext,
  within,
} from "../../support/small-problems.js";

function settle(text, settings = {}, { seed = 1, target = NO_BUDGET, limits = undefined } = {}) {
  const configuration = configurationOf(text, target, [], limits);
  settlePaths(configuration, stageContext(configuration.network, settings, seed));
  return settledOf(configuration);
}

it("follows the closest amounts forward and backward, wherever it starts", () => {
  for (let seed = 0; seed < 10; seed++) {
    expect(settle("AB100 BC99 CD98 DE97 CF85 GC115 EH10", { pathMinLength: 4 }, { seed })).toEqual([0, 1, 2, 3]);
  }
});

it("leaves a path shorter than s_min", () => {
  expect(settle("AB100 BC99")).toEqual([]);
  expect(settle("AB100 BC99", { pathMinLength: 2 })).toEqual([0, 1]);
});

it("judges closeness by ratio or by difference", () => {
  const [small, large] = ["AB10 BC20 CD30", "AB1000 BC1100 CD1200"];
  const byDifference = { pathCriterion: "difference", pathMaxDifference: "0.10" };
  expect([settle(small), settle(large)]).toEqual([[], [0, 1, 2]]);
  expect([settle(small, byDifference), settle(large, byDifference)]).toEqual([[0, 1, 2], []]);
});

it("uses the graph's candidates and nothing else", () => {
  const configuration = configurationOf("AB10 BC10 CD10 DE10", NO_BUDGET);
  const context = stageContext(configuration.network);
  const paths = { incoming: Int32Array.of(1, 2), outgoing: Int32Array.of(2, 3) };
  settlePaths(configuration, { ...context, candidates: { ...context.candidates, paths } });
  expect(settledOf(configuration)).toEqual([1, 2, 3]);
});

it("with net positions, stops once a cycle has closed", () => {
  expect(settle("AB10 BC10 CA10 AD9")).toEqual([0, 1, 2, 3]);
  expect(settle("AB10 BC10 CA10 AD9", { pathNetPositions: true })).toEqual([0, 1, 2]);
});

it("takes a whole cycle under limits of zero, but no path that needs more than is allowed", () => {
  expect(settle("AB10 BC10 CA10", {}, { limits: [0, 0, 0] })).toEqual([0, 1, 2]);
  expect(settle("AB10 BC10 CD10", {}, { limits: [9, 9, 9, 9] })).toEqual([]);
  expect(settle("AB10 BC10 CD10", {}, { target: within(9) })).toEqual([]);
});

it("settles only invoices with a close neighbour, and something whenever two are close", () => {
  forAll(smallNetworks, (network) => {
    const { amount, debtor, creditor } = network;
    const follows = (one, other) =>
      creditor[one] === debtor[other] &&
      5 * Math.min(amount[one], amount[other]) >= 4 * Math.max(amount[one], amount[other]);
    const linkedAmong = (invoices) =>
      invoices.filter((one) => invoices.some((other) => follows(one, other) || follows(other, one)));
    const configuration = new Configuration({ network, target: NO_BUDGET, limits: null });
    settlePaths(configuration, stageContext(network, { pathMinLength: 2 }));
    expect(linkedAmong(settledOf(configuration))).toEqual(settledOf(configuration));
    expect(configuration.settlement > 0).toBe(linkedAmong([...amount.keys()]).length > 0);
  });
});
