import { describe, expect, it } from "vitest";
import { settleForFree } from "../../../src/solver/balance/settle-for-free.js";
import { Configuration } from "../../../src/solver/configuration.js";
import { Random } from "../../../src/solver/random.js";
import { solveVerified } from "../../support/inline-solver.js";
import {
  atLeast,
  configurationOf,
  forAll,
  settledOf,
  smallProblems,
  totalOf,
  within,
} from "../../support/small-problems.js";

function balanced(configuration) {
  settleForFree(configuration, { random: new Random(1), sweeps: 4, shouldStop: () => false });
  return configuration;
}

/** Round amounts paid at random within a small community. */
function payments(count) {
  const random = new Random(9);
  const debtor = Int32Array.from({ length: count }, () => random.below(150));
  const creditor = debtor.map((from) => (from + 1 + random.below(149)) % 150);
  const amount = Float64Array.from(debtor, () => [50, 100, 100, 150, 200, 300, 500, 1000][random.below(8)]);
  return { companyCount: 150, debtor, creditor, amount };
}

describe("settling for free", () => {
  it("prefers the longer of two cycles through one invoice", () => {
    expect(settledOf(balanced(configurationOf("AB5 BA5 BC5 CA5", within(0))))).toEqual([0, 2, 3]);
  });

  it("gives change for a large invoice along chains of smaller ones", () => {
    expect(settledOf(balanced(configurationOf("AB30 BC20 CA20 BD10 DA10 BE7", within(0))))).toEqual([0, 1, 2, 3, 4]);
  });

  it("never moves a net position", () => {
    forAll(smallProblems, ({ network, target }) => {
      const round = { ...network, amount: network.amount.map((amount) => 1 + (amount % 3)) };
      const selected = Uint8Array.from(network.amount, (amount) => amount % 2);
      const configuration = new Configuration({ network: round, target, limits: null }, selected);
      const before = [...configuration.position];
      expect([...balanced(configuration).position]).toEqual(before);
    });
  });

  it("lets best settle much of a payment network with no financing, under either goal", async () => {
    const network = payments(2000);
    const half = totalOf(network) / 2;
    const noBudget = await solveVerified({ network, limits: null, target: within(0) });
    expect(noBudget.settlement).toBeGreaterThan(half);
    expect(await solveVerified({ network, limits: null, target: atLeast(half) })).toMatchObject({
      financing: 0,
      gap: 0,
    });
  });
});
