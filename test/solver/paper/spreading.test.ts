import fc from "fast-check";
import { expect, it } from "vitest";
import { Configuration } from "../../../src/solver/configuration.js";
import { spread } from "../../../src/solver/paper/spreading.js";
import { configurationOf, forAll, NO_BUDGET, recount, settledOf, smallNetworks } from "../../support/small-problems.js";

function spreadFirst(text, share, limits?) {
  const configuration = configurationOf(text, NO_BUDGET, [0], limits);
  spread(configuration, share, () => false);
  return settledOf(configuration);
}

it("spends a surplus on the largest invoices that fit, and hands it on", () => {
  expect(spreadFirst("AB10 BC11 BC7 BD6 BD3 CE7", 0)).toEqual([0, 2, 4, 5]);
});

it("lets a company in deficit collect", () => {
  expect(spreadFirst("AB10 CA12 CA9 DA8", 0)).toEqual([0, 2]);
});

it("with financing, takes the nearest amount up to φ above the position", () => {
  expect(spreadFirst("AB100 BC110 BD80", 0.2)).toEqual([0, 1]);
  expect(spreadFirst("AB100 BC110 BD95", 0.2)).toEqual([0, 2]);
  expect(spreadFirst("AB100 BC121 BD50", 0.2)).toEqual([0, 2]);
  expect(spreadFirst("AB100 BC110", 0.2)).toEqual([0, 1]);
});

it("finances nobody past a credit limit", () => {
  expect(spreadFirst("AB100 BC110 BD80", 0.2, [100, 9, 0, 0])).toEqual([0, 2]);
});

it("as spreading max, never raises the financing and leaves no invoice that a position could pay for", () => {
  forAll(fc.tuple(smallNetworks, fc.nat(511)), ([network, bits]) => {
    const problem = { network, target: NO_BUDGET, limits: null };
    const start = Uint8Array.from(network.amount, (_, invoice) => (bits >> invoice) & 1);
    const configuration = new Configuration(problem, start);
    spread(configuration, 0, () => false);
    const { selected, position } = configuration;
    expect(recount(problem, selected).financing).toBeLessThanOrEqual(recount(problem, start).financing);
    const fitting = network.amount.filter(
      (amount, invoice) =>
        !selected[invoice] &&
        amount <= Math.max(position[network.debtor[invoice]], -position[network.creditor[invoice]]),
    );
    expect(fitting).toHaveLength(0);
  });
});
