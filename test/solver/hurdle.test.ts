import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../src/index.js";
import { scoreOf, solveVerified, verified } from "../support/inline-solver.js";
import {
  everySelection,
  exactScore,
  networkOf,
  smallHurdleProblems,
  totalOf,
  within,
} from "../support/small-problems.js";

const forAllProblems = (check, problems = smallHurdleProblems) =>
  fc.assert(fc.asyncProperty(problems, check), { seed: 21, numRuns: 200 });
const allowed = (problem) => everySelection(problem).filter(({ keepsLimits, meetsGoal }) => keepsLimits && meetsGoal);
const bestOf = (problem, selections) => Math.max(...selections.map((figures) => exactScore(problem, figures)));

function problemOf(text, hurdle) {
  const network = networkOf(text);
  return { network, limits: null, target: { ...within(totalOf(network)), hurdle } };
}

describe("a hurdle", () => {
  it("is met to the fraction of a cent", async () => {
    await forAllProblems(async (problem) => {
      expect(exactScore(problem, await solveVerified(problem))).toBe(bestOf(problem, allowed(problem)));
    });
  });

  it.each([false, true])(
    "lends where a loan settles just the hurdle, and no further (in part: %s)",
    async (partial) => {
      const settledAt = async (hurdle) =>
        (await solveVerified(problemOf("AB10 BC10 CD10", hurdle), { partial })).settlement;
      expect([await settledAt(2.999), await settledAt(3), await settledAt(3.001)]).toEqual([30, 30, 0]);
    },
  );

  it("in part, proves its own optimum, which no whole invoices beat", async () => {
    await forAllProblems(async (problem) => {
      const figures = await solveVerified(problem, { partial: true });
      expect([figures.gap, figures.certifiedBound]).toEqual([0, scoreOf(problem, figures)]);
      expect(exactScore(problem, figures)).toBeGreaterThanOrEqual(bestOf(problem, allowed(problem)));
    });
  });

  it.each(["paper-add", "paper-remove", "bilateral,spreading-max"])("never loses by %s", async (strategy) => {
    await forAllProblems(async (problem) => {
      expect(exactScore(problem, await solveVerified(problem, { strategy }))).toBeGreaterThanOrEqual(0);
    });
  });

  it("pays at most 4% of its score for a preference", async () => {
    const problem = problemOf("AB100 BC100 CD100 EF5 GH9", 1.5);
    const preferred = await solveVerified(problem, { overdue: Uint8Array.of(0, 0, 0, 1, 1) });
    // The chain scores 150. The overdue invoices would cost 2.5 and 4.5 of that, and 6 may be spent.
    expect(preferred.settlement).toBeGreaterThan(300);
    expect(exactScore(problem, preferred)).toBeGreaterThanOrEqual(144_000);
  });

  it("after a withdrawal, drops what is left of a broken chain and adds nothing", async () => {
    const problem = problemOf("AB10 BC10 EF7 FG7 GH7 IJ5 JK5 KL5", 2.5);
    const { settled } = await solveVerified(problem, { previous: Float64Array.of(10, 10, 7, 7, 7, 0, 0, 0) });
    expect([...settled]).toEqual([0, 0, 7, 7, 7, 0, 0, 0]);
  });

  it.each([false, true])("after a withdrawal, scores no less than what is left (in part: %s)", async (partial) => {
    const problems = fc.tuple(smallHurdleProblems, fc.nat(511));
    await forAllProblems(async ([problem, bits]) => {
      const left = everySelection(problem)[bits % 2 ** problem.network.amount.length];
      const previous = problem.network.amount.map((amount, invoice) => amount * left.selected[invoice]);
      const least = left.keepsLimits && left.meetsGoal ? Math.max(0, exactScore(problem, left)) : 0;
      expect(exactScore(problem, await solveVerified(problem, { previous, partial }))).toBeGreaterThanOrEqual(least);
    }, problems);
  });

  it("is refused by the verifier where the loans fall short of it", async () => {
    const problem = problemOf("AB10 BC10", 2.5);
    const { certificate } = await solveVerified(problem);
    expect(() => verified(problem, { settled: problem.network.amount, certificate })).toThrow("less than the hurdle");
  });
});

describe("a hurdle in the library", () => {
  const invoices = [
    ["Mill", "Farm", "1000"],
    ["Bakery", "Mill", "900"],
    ["Farm", "Bakery", "800"],
    ["Bakery", "Farm", "600"],
  ].map(([debtor, creditor, amount], index) => ({ id: `${index}`, debtor, creditor, amount, currency: "EUR" }));

  it("gives the score and its bound, and rechecks them", async () => {
    const [proposal] = await solve(invoices, { hurdle: 2.5 });
    expect(proposal).toMatchObject({
      goal: { hurdle: 2.5 },
      settlement: "2700.00",
      score: "2200.00",
      bound: "2200.00",
    });
    expect(verify(invoices, proposal)).toMatchObject({ score: "2200.00", gap: 0 });
    expect(() => verify(invoices, { ...proposal, goal: { hurdle: 2 } })).toThrow("rejects");
  });

  it("takes a budget as a cap", async () => {
    const [proposal] = await solve(invoices, { hurdle: 2.5, budget: "199.99" });
    expect(proposal).toMatchObject({ financing: "0.00", score: "0.00", gap: 0 });
  });

  it.each([{ hurdle: 0 }, { hurdle: -1 }, { hurdle: 2.0001 }, { hurdle: Number.NaN }, { hurdle: 2, inclusion: 0.3 }])(
    "refuses %j",
    (settings) => expect(solve(invoices, settings)).rejects.toThrow("hurdle"),
  );
});
