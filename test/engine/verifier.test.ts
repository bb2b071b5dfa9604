import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeCertificate, OVER_LIMIT, splitOn } from "../../src/domain/certificate.js";
import { SetoffError } from "../../src/domain/errors.js";
import { verify } from "../../src/engine/verifier/verify.js";
import { verified } from "../support/inline-solver.js";
import {
  everySelection,
  exactScore,
  forAll,
  networkOf,
  smallHurdleProblems,
  smallProblemsWithCash,
} from "../support/small-problems.js";

// A owes B 10 and B owes A 8. With whole invoices, a settlement of 18 takes both and a loan of 2.
const FLOW_PROOF = { reward: 1, penalty: 1, prices: [1, 0], cases: [1, 0], searchedBound: null };

function check(changes = {}, proof = {}) {
  const certificate = encodeCertificate({ ...FLOW_PROOF, ...proof });
  const claim = {
    currency: "EUR",
    network: networkOf("AB10 BA8"),
    limits: null,
    goal: { inclusion: 1 },
    partial: false,
  };
  return verify({ ...claim, settled: Float64Array.of(10, 8), certificate, ...changes });
}

describe("the verifier", () => {
  it("recounts every figure", () => {
    expect(check()).toEqual({
      ...{ total: 18n, settlement: 18n, financing: 2n, inclusion: 1, amplification: 9, invoices: 2, companies: 2 },
      ...{ positions: BigInt64Array.of(-2n, 2n), payIn: 0n, goalReached: true, bound: 2n, certifiedBound: 2n, gap: 0 },
    });
  });

  it("uses a company's own cash before any loan, outside budget and limit", () => {
    const claim = { goal: { budget: "0.01" }, limits: Float64Array.of(1, 0), cash: Float64Array.of(1, 5) };
    expect(check(claim)).toMatchObject({ financing: 1n, payIn: 1n });
    expect(check({ cash: Float64Array.of(Infinity, 0) })).toMatchObject({ financing: 0n, payIn: 2n, bound: 0n });
  });

  it("accepts the certificate that docs/explanation/method.md works by hand", () => {
    const network = networkOf("AC1000 BA900 CB800 BC600");
    const claim = { network, goal: { budget: "2.00" }, settled: Float64Array.of(1000, 900, 800, 0) };
    expect(check(claim, { prices: [1, 1, 0, 1], cases: [1, 1, 0] })).toMatchObject({ certifiedBound: 2700n, gap: 0 });
  });

  it("gives amplification 0 for nothing settled, and null for no financing", () => {
    expect(check({ goal: { budget: "0" }, settled: Float64Array.of(0, 0) }).amplification).toBe(0);
    expect(check({ goal: { budget: "0" }, settled: Float64Array.of(8, 8), partial: true }).amplification).toBeNull();
  });

  it("follows cases to a bound that prices alone cannot give", () => {
    const nothing = { goal: { budget: "0" }, settled: Float64Array.of(0, 0), limits: Float64Array.of(0, Infinity) };
    expect(check(nothing).bound).toBe(16n);
    // A has no credit, so it cannot pay its 10, which leaves only B's 8.
    const proof = { prices: [1, 1], cases: [splitOn(0), 0, OVER_LIMIT, 0] };
    expect(check(nothing, proof).bound).toBe(8n);
  });

  it.each([
    ["settles part of an invoice", { settled: Float64Array.of(10, 7), goal: { inclusion: 0.5 } }, {}],
    ["an amount that is not open", { settled: Float64Array.of(11, 8), partial: true }, {}],
    ["falls short of the inclusion", { settled: Float64Array.of(10, 0) }, {}],
    ["exceeds the budget", { goal: { budget: "0.01" } }, {}],
    ["more than its credit limit", { limits: Float64Array.of(1, 0) }, {}],
    ["it is for another network", { settled: Float64Array.of(10) }, {}],
    ["less financing than its own bound", {}, { searchedBound: 3 }],
    ["overprices cash", {}, { cases: [2, 0] }],
    ["drops a possible case", {}, { cases: [splitOn(0), 1, OVER_LIMIT, 0] }],
    ["not open there", {}, { cases: [splitOn(0), splitOn(0), 1, 1, 1, 0] }],
    ["endless case", {}, { cases: [splitOn(0), 1] }],
    ["cases left over", {}, { cases: [1, 0, 0] }],
    ["for whole invoices", { partial: true }, { cases: [splitOn(0), 1, 1, 0] }],
    ["cut short", { certificate: new Uint8Array(5) }, {}],
  ])("rejects with: %s", (fault, changes, proof) => {
    expect(() => check(changes, proof)).toThrow(fault);
  });

  it.each([
    ["an inclusion or a budget", smallProblemsWithCash],
    ["a hurdle", smallHurdleProblems],
  ])("cannot be led past the optimum of %s by any prices or cases", (_, problems) => {
    const trees = fc.array(fc.oneof({ weight: 6, arbitrary: fc.nat(4) }, fc.integer({ min: -6, max: -1 })), {
      minLength: 12,
      maxLength: 12,
    });
    const prices = fc.array(fc.integer({ min: -1, max: 5 }), { minLength: 9, maxLength: 9 });
    let accepted = 0;
    forAll(fc.tuple(problems, prices, trees, fc.integer({ min: 1, max: 4 })), ([problem, anyPrices, steps, reward]) => {
      const { network, target } = problem;
      const byQuality = (one, other) =>
        target.kind === "settlement"
          ? one.financing - other.financing
          : exactScore(problem, other) - exactScore(problem, one);
      const [optimum] = everySelection(problem)
        .filter(({ keepsLimits, meetsGoal }) => keepsLimits && meetsGoal)
        .sort(byQuality);
      if (!optimum) return;
      const settled = network.amount.map((amount, invoice) => amount * optimum.selected[invoice]);
      for (let length = 0; length <= steps.length; length++) {
        const certificate = {
          reward,
          penalty: 4,
          prices: anyPrices.slice(0, settled.length),
          cases: steps.slice(0, length),
          searchedBound: null,
        };
        try {
          verified(problem, { settled, certificate });
          accepted++;
        } catch (error) {
          expect(error).toBeInstanceOf(SetoffError);
          expect(error.message).toContain("its certificate");
        }
      }
    });
    expect(accepted).toBeGreaterThan(100);
  });
});
