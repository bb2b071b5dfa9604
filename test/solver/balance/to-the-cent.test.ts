import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { SubsetSums } from "../../../src/solver/balance/subset-sums.js";
import { balanceToTheCent } from "../../../src/solver/balance/to-the-cent.js";
import { settleInPart } from "../../../src/solver/flow/settle-in-part.js";
import { Random } from "../../../src/solver/random.js";
import { solveVerified } from "../../support/inline-solver.js";
import { atLeast, forAll, networkOf, recount, totalOf, within } from "../../support/small-problems.js";

/** Amounts from 10.00 to 4,000.00 that seldom repeat. A few companies are busier than the rest. */
function denseNetwork(companyCount, invoices, seed) {
  const random = new Random(seed);
  const debtor = Int32Array.from({ length: invoices }, () => Math.floor(companyCount * random.next() ** 1.5));
  const creditor = debtor.map((own) => {
    const other = Math.floor((companyCount - 1) * random.next() ** 1.3);
    return other < own ? other : other + 1;
  });
  const amount = Float64Array.from(debtor, () => Math.round(1000 * 400 ** random.next()));
  return { companyCount, debtor, creditor, amount };
}

const withNoLoan = (network) => ({ network, limits: null, target: within(0) });
const balanced = (problem, shouldStop = () => false) =>
  balanceToTheCent(problem, { scoreToBeat: 0, random: new Random(1), shouldStop });

describe("subset sums", () => {
  it("are those that trying every subset finds", () => {
    const amounts = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 7 });
    forAll(fc.tuple(amounts, fc.integer({ min: -15, max: 15 })), ([items, sum]) => {
      const sumOf = (subset) => items.reduce((all, item, place) => all + item * ((subset >> place) & 1), 0);
      const expected = [...Array(2 ** items.length).keys()].filter((subset) => sumOf(subset) === sum);
      expect(new SubsetSums(items, items.length >> 1).matches(sum).sort((a, b) => a - b)).toEqual(expected);
    });
  });
});

describe("balancing to the cent", () => {
  it.each([
    ["a pair", 2, 200, 0.98],
    ["a group", 10, 2000, 0.99],
    ["a district, whose last companies are searched together", 60, 3000, 0.9],
  ])("settles nearly the partial optimum of %s with no loan", (_, companies, invoices, share) => {
    for (const seed of [1, 2]) {
      const problem = withNoLoan(denseNetwork(companies, invoices, seed));
      const { settlement, financing } = recount(problem, balanced(problem).selected);
      expect(financing).toBe(0);
      expect(settlement).toBeGreaterThan(share * settleInPart(problem).settlement);
    }
  });

  it("balances groups that do not trade with each other one after another", () => {
    const one = denseNetwork(4, 500, 1);
    const twice = (ends) => Int32Array.from([...ends, ...ends.map((company) => company + 4)]);
    const amount = Float64Array.from([...one.amount, ...one.amount]);
    const problem = withNoLoan({ companyCount: 8, debtor: twice(one.debtor), creditor: twice(one.creditor), amount });
    const { settlement, financing } = recount(problem, balanced(problem).selected);
    expect(financing).toBe(0);
    expect(settlement).toBeGreaterThan(0.95 * settleInPart(problem).settlement);
  });

  it("gives nothing where companies have few invoices, or when told to stop", () => {
    expect(balanced(withNoLoan(networkOf("AB10 BC9 CA8")))).toBeNull();
    expect(balanced(withNoLoan(denseNetwork(10, 2000, 1)), () => true)).toBeNull();
  });

  it("serves best for no loan, for an inclusion that needs none, and for a small budget under limits and cash", {
    tags: "slow",
  }, async () => {
    const network = denseNetwork(10, 2000, 3);
    const free = await solveVerified(withNoLoan(network));
    expect(free.gap).toBeLessThan(0.01);
    const included = await solveVerified({ network, limits: null, target: atLeast(free.settlement >> 1) });
    expect(included).toMatchObject({ financing: 0, goalReached: true });

    const [limits, cash] = [new Float64Array(10).fill(50_000), new Float64Array(10).fill(1000)];
    const lent = await solveVerified({ network, limits, cash, target: within(Math.round(totalOf(network) / 1000)) });
    expect(lent.stages.map(({ stage }) => stage)).toContain("to-the-cent");
    expect(lent.settlement).toBeGreaterThan(free.settlement);
  });

  it("tries a small loan too, which settles far more of a trade network", async () => {
    const { stages, settlement } = await solveVerified(withNoLoan(generateNetwork({ invoices: 1000, seed: 3 })));
    const [tried] = stages;
    expect(tried.stage).toBe("small-loan");
    expect(tried.settlement).toBeGreaterThan(10 * Math.max(tried.financing, settlement));
  });
});
