import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ruleOut } from "../../src/solver/bounds/presolve.js";
import { solveVerified, verified } from "../support/inline-solver.js";
import {
  atLeast,
  everySelection,
  forAll,
  NO_BUDGET,
  networkOf,
  recount,
  smallProblemsWithCash,
} from "../support/small-problems.js";

/** The selections that a bound must cover: an inclusion that is missed has a bound too. */
const allowedOf = (problem) =>
  everySelection(problem).filter(
    ({ keepsLimits, meetsGoal }) => keepsLimits && (meetsGoal || problem.target.kind === "settlement"),
  );

describe("presolve", () => {
  it("follows the loss of one invoice to the next", () => {
    const problem = { network: networkOf("BC12 AB10 CD4"), limits: Float64Array.of(5, 5, 5, 5), target: NO_BUDGET };
    expect([...ruleOut(problem)]).toEqual([1, 0]);
  });

  it("rules out nothing that any answer settles", () => {
    let ruledOut = 0;
    forAll(smallProblemsWithCash, (problem) => {
      const invoices = ruleOut(problem);
      ruledOut += invoices.length;
      expect(allowedOf(problem).filter(({ selected }) => invoices.some((invoice) => selected[invoice]))).toEqual([]);
    });
    expect(ruledOut).toBeGreaterThan(100);
  });

  it("is rejected by the verifier when it names an invoice that some answer settles", () => {
    let rejected = 0;
    forAll(fc.tuple(smallProblemsWithCash, fc.nat(8)), ([problem, invoice]) => {
      if (!allowedOf(problem).some(({ selected }) => selected[invoice])) return;
      const { amount, companyCount } = problem.network;
      const prices = {
        reward: 1,
        penalty: 0,
        prices: new Int32Array(amount.length),
        cases: new Int32Array(companyCount),
      };
      const certificate = { ...prices, ruledOut: [...ruleOut(problem), invoice], searchedBound: null };
      expect(() => verified(problem, { settled: amount.map(() => 0), certificate })).toThrow("could be settled");
      rejected++;
    });
    expect(rejected).toBeGreaterThan(30);
  });
});

describe("between equal answers", () => {
  it("best takes the one with the least cash", async () => {
    const property = fc.asyncProperty(smallProblemsWithCash, async (problem) => {
      const answer = await solveVerified(problem);
      const equals = everySelection(problem).filter(
        ({ keepsLimits, meetsGoal, settlement, financing }) =>
          keepsLimits &&
          meetsGoal &&
          financing === answer.financing &&
          (problem.target.kind === "settlement" || settlement === answer.settlement),
      );
      const cashOf = ({ selected, financing }) => recount({ ...problem, cash: null }, selected).financing - financing;
      if (answer.goalReached) expect(Number(answer.payIn)).toBe(Math.min(...equals.map(cashOf)));
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it.each([false, true])("cash pays for no more than the inclusion needs (in part: %s)", async (partial) => {
    const network = networkOf(`${"AB10 ".repeat(20)}CD50 DC50`);
    const problem = { network, limits: null, cash: Float64Array.of(200, 0, 0, 0), target: atLeast(120) };
    expect(await solveVerified(problem, { partial })).toMatchObject({ financing: 0, payIn: 20n, settlement: 120 });
  });
});
