import { describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { inlineRuntime, solveVerified } from "../../support/inline-solver.js";
import { atLeast, totalOf, within } from "../../support/small-problems.js";

const network = generateNetwork({ invoices: 2000, seed: 3 });
const onBudget = (share) => ({ network, limits: null, target: within(Math.round(share * totalOf(network))) });

describe("the optimiser below the floor of financing", { tags: "slow" }, () => {
  it("settles most of its bound on a two-thousandth of the debt, and falls off no cliff below that", async () => {
    const [ample, small, tiny] = [
      await solveVerified(onBudget(5e-4)),
      await solveVerified(onBudget(1e-4)),
      await solveVerified(onBudget(2e-5)),
    ];
    expect(ample.gap).toBeLessThan(0.25);
    expect(small.settlement).toBeGreaterThan(ample.settlement / 2);
    expect(tiny.settlement).toBeGreaterThan(small.settlement / 3);
    expect(tiny.stages.map(({ stage }) => stage)).toContain("narrowing");
  });

  it("lends far less for a small inclusion than its first agreement takes", async () => {
    const target = atLeast(Math.ceil(0.03 * totalOf(network)));
    const { financing, goalReached, stages } = await solveVerified({ network, limits: null, target });
    expect(goalReached).toBe(true);
    expect(financing).toBeLessThan(stages.find(({ stage }) => stage === "decomposition").financing / 4);
  });

  it("keeps credit limits and uses cash among the busiest companies too", async () => {
    const limits = new Float64Array(network.companyCount).fill(300);
    const cash = limits.map((_, company) => (network.debtor.includes(company) && company % 50 === 0 ? 100 : 0));
    const { stages, positions, settlement } = await solveVerified({ ...onBudget(2e-5), limits, cash });
    expect(positions.every((position, company) => -position <= limits[company] + cash[company])).toBe(true);
    expect(settlement).toBeGreaterThan(stages[0].settlement);
  });

  it("still gets below the floor when a time limit allows only half of its work", async () => {
    let looks = 0;
    const runtime = { ...inlineRuntime(() => 3000 - ++looks), nowSeconds: () => looks };
    const { settlement, stages } = await solveVerified(onBudget(1e-4), {}, runtime);
    expect(settlement).toBeGreaterThan(5 * stages[0].settlement);
  });

  it("is never worse with a time limit that the default effort fits in", async () => {
    const problem = { ...onBudget(1e-3), network: generateNetwork({ invoices: 600, seed: 4 }) };
    const solveWithin = async (limit) => {
      let looks = 0;
      const runtime = { ...inlineRuntime(() => limit - ++looks), nowSeconds: () => looks };
      return { ...(await solveVerified(problem, {}, runtime)), looks };
    };
    const plain = await solveWithin(Infinity);
    const limited = await solveWithin(1.5 * plain.looks);
    const figures = ({ stage, settlement, financing }) => ({ stage, settlement, financing });
    expect(limited.stages.map(figures)).toEqual(expect.arrayContaining(plain.stages.slice(0, 3).map(figures)));
    expect(limited.settlement).toBeGreaterThanOrEqual(plain.settlement);
  });

  it.each([1000, 2000, 3000])("keeps the budget when stopped after %i looks at the clock", async (looks) => {
    let left = looks;
    const runtime = inlineRuntime(() => (left-- > 0 ? Infinity : 0));
    const problem = onBudget(2e-5);
    expect((await solveVerified(problem, {}, runtime)).financing).toBeLessThanOrEqual(problem.target.atMost);
    expect(left).toBeLessThan(0);
  });
});
