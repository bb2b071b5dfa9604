import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { repairInPart } from "../../../src/solver/flow/repair-in-part.js";
import { settleInPart } from "../../../src/solver/flow/settle-in-part.js";
import { optimumOf, solveVerified } from "../../support/inline-solver.js";
import { atLeast, networkOf, smallProblemsWithCash, within } from "../../support/small-problems.js";

const forAllProblems = (check) => fc.assert(fc.asyncProperty(smallProblemsWithCash, check), { seed: 11, numRuns: 400 });

describe("settling in part", () => {
  const triangle = networkOf("AB10 BC9 CA7 CD5");

  it("clears the cycle at its smallest invoice with no budget", () => {
    expect([...settleInPart({ network: triangle, limits: null, target: within(0) }).settled]).toEqual([7, 7, 7, 0]);
  });

  it("spends a budget on the longest chain", () => {
    expect([...settleInPart({ network: triangle, limits: null, target: within(2) }).settled]).toEqual([9, 9, 7, 2]);
  });

  it("lends to the next company along when the first has no credit", () => {
    const limits = Float64Array.of(0, Infinity, 0, 0);
    expect([...settleInPart({ network: triangle, limits, target: atLeast(25) }).settled]).toEqual([7, 9, 7, 2]);
  });

  it("meets its own exact bound, which proves it optimal, and is never worse than whole invoices", async () => {
    await forAllProblems(async (problem) => {
      const { goalReached, gap, financing, settlement } = await solveVerified(problem, { partial: true });
      const whole = optimumOf(problem);
      if (!goalReached) {
        expect(whole).toBe(Infinity);
        return;
      }
      expect(gap).toBe(0);
      expect(problem.target.kind === "settlement" ? whole - financing : settlement - whole).toBeGreaterThanOrEqual(0);
    });
  });
});

describe("repairing a partial answer", () => {
  it("keeps what was settled, though a fresh start would choose otherwise", () => {
    const problem = { network: networkOf("AB10 CD10 DE10"), limits: null, target: atLeast(14) };
    expect([...repairInPart(problem, Float64Array.of(10, 0, 0)).settled]).toEqual([10, 2, 2]);
  });

  it("gives a verified answer that reaches whatever a fresh one does, from any earlier one", async () => {
    await forAllProblems(async (problem) => {
      const previous = problem.network.amount.map((amount, invoice) => (invoice * 7) % (amount + 1));
      const repaired = await solveVerified(problem, { partial: true, previous });
      expect(repaired.goalReached).toBe((await solveVerified(problem, { partial: true })).goalReached);
      expect(repaired.stages).toMatchObject([{ settlement: repaired.settlement, financing: repaired.financing }]);
    });
  });
});
