import fc from "fast-check";
import { expect, it } from "vitest";
import { Configuration } from "../../../src/solver/configuration.js";
import { addBestEdges, removeBestEdges } from "../../../src/solver/paper/best-edge.js";
import {
  atLeast,
  configurationOf,
  everySelection,
  forAll,
  settledOf,
  smallNetworks,
  within,
} from "../../support/small-problems.js";

const pace = (stepEdge) => ({ stepEdge, shouldStop: () => false });

it("adds the invoice that leaves the amplification highest", () => {
  const configuration = configurationOf("AB10 DE9 BC8 BA10", atLeast(20), [0]);
  addBestEdges(configuration, pace(1));
  expect(settledOf(configuration)).toEqual([0, 3]);
});

it("takes stepEdge invoices from one ranking, however stale it grows", () => {
  const added = (stepEdge) => {
    const configuration = configurationOf("AB10 BC10 BD9 CE8", atLeast(28), [0]);
    addBestEdges(configuration, pace(stepEdge));
    return settledOf(configuration);
  };
  expect([added(1), added(2)]).toEqual([
    [0, 1, 3],
    [0, 1, 2],
  ]);
});

it("adds nothing past the budget", () => {
  const configuration = configurationOf("AB10 BC10 DE3 DE2", within(12), [0]);
  addBestEdges(configuration, pace(4));
  expect(settledOf(configuration)).toEqual([0, 1, 3]);
});

it.each([atLeast(30), within(0)])("removes all but the cycle for the goal %j", (target) => {
  const configuration = configurationOf("AB10 AD7 BC10 CA10 ED4", target, [0, 1, 2, 3, 4]);
  removeBestEdges(configuration, pace(1));
  expect(settledOf(configuration)).toEqual([0, 2, 3]);
});

it("keeps more than the inclusion asks when removing would raise the financing", () => {
  const configuration = configurationOf("AB10 BA9", atLeast(9), [0, 1]);
  removeBestEdges(configuration, pace(1));
  expect(configuration.financing).toBe(1);
});

it("makes the step that trying every single addition or removal finds best", () => {
  const alpha = ({ settlement, financing }) => settlement / Math.max(0.5, financing);
  forAll(fc.tuple(smallNetworks, fc.nat(511), fc.boolean()), ([network, bits, isAdding]) => {
    const problem = { network, target: isAdding ? atLeast(1000) : within(0), limits: null };
    const all = everySelection(problem);
    const from = bits % all.length;
    const steps = [...network.amount.keys()]
      .map((invoice) => from ^ (1 << invoice))
      .filter((to) => to > from === isAdding);
    fc.pre(steps.length > 0 && (isAdding || all[from].financing > 0));
    const configuration = new Configuration(problem, all[from].selected);
    const seen = [];
    const flip = configuration.flip.bind(configuration);
    configuration.flip = (invoice) => {
      flip(invoice);
      seen.push(alpha(configuration));
    };
    (isAdding ? addBestEdges : removeBestEdges)(configuration, pace(1));
    expect(seen[0]).toBe(Math.max(...steps.map((to) => alpha(all[to]))));
  });
});
