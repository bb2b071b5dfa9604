import { describe, expect, it } from "vitest";
import { decision } from "../../../src/report/page/decision.js";
import { ALFA, BRAVO, invoice, reportOf, TRIANGLE, wordsOf } from "../samples.js";

const EVEN = [invoice("1", ALFA, BRAVO, 5000n), invoice("2", BRAVO, ALFA, 5000n)];
const wordsFor = (invoices, proposal = {}, report = {}) => wordsOf(decision(reportOf(invoices, proposal, report)).text);

describe("the decision at the top of a report", () => {
  it("says what to lend, to how many, what it settles and what no choice could beat", () => {
    const words = wordsFor(TRIANGLE, { bound: 29_000n, gap: 1 / 30 });
    expect(words).toContain("Lend 300.00 EUR to 1 company and 2,500.00 EUR of debt is settled.");
    expect(words).toContain("To settle 25% of the debt, no choice of invoices could need less than 290.00 EUR");
    expect(words).toContain("at most 10.00 EUR could be saved (a gap of 3.34%)");
    expect(words).toContain("1 loan, 2 payouts");
  });

  it("calls an answer the best only when its gap is nothing", () => {
    expect(wordsFor(TRIANGLE)).toContain("this is the proven best");
    expect(wordsFor(TRIANGLE, { bound: 29_999n, gap: 1e-9 })).toContain("a gap of 0.01%");
    expect(wordsFor(TRIANGLE, { bound: 0n, gap: 1 })).toContain("No minimum was proven for this goal");
  });

  it("bounds the settlement, not the financing, under a budget", () => {
    const words = wordsFor(TRIANGLE, { goal: { budget: "300" }, bound: 260_000n, gap: 1 / 26 });
    expect(words).toContain(
      "Within the budget of 300.00 EUR, no choice of invoices could settle more than 2,600.00 EUR",
    );
    expect(words).not.toContain("need less");
  });

  it.each([
    ["confirmed", TRIANGLE, "Lending 300.00 EUR to 1 company settled 2,500.00 EUR of debt."],
    ["cancelled", TRIANGLE, "was cancelled. It settles nothing, and no money is to move on it. Lending 300.00 EUR"],
    ["superseded", TRIANGLE, "would have settled 2,500.00 EUR of debt."],
    ["published", EVEN, "Lend nothing and 100.00 EUR of debt is settled."],
    ["confirmed", EVEN, "100.00 EUR of debt was settled with nothing lent."],
    ["cancelled", EVEN, "would have been settled with nothing lent."],
  ])("speaks of a %s proposal in the right tense (%#)", (status, invoices, sentence) => {
    expect(wordsFor(invoices, { status })).toContain(sentence);
  });

  it("warns of a goal out of reach, and bounds only what was reached", () => {
    const words = wordsFor(TRIANGLE, { goal: { inclusion: 0.9 }, goalReached: false });
    expect(words).toContain("The goal of 90% was not reached within the credit limits. The most found is 25%.");
    expect(words).toContain("To settle this much, no choice");
  });

  it("says why nothing is settled", () => {
    expect(wordsFor([], { total: 0n })).toContain("settles nothing and lends nothing. No invoice was eligible.");
    expect(wordsFor([], { goal: { budget: "0" } })).toContain("no choice of invoices could settle anything.");
  });

  it("counts invoices settled in part, and gives the cost of preferences", () => {
    const invoices = [...TRIANGLE, invoice("4", ALFA, BRAVO, 1n, { remaining: 9n })];
    expect(wordsFor(invoices, { partial: true })).toContain("1 settled in part");
    expect(wordsFor(TRIANGLE, { preferenceCost: 1250n })).toContain("preferences added 12.50 EUR to the financing");
  });

  it("warns when invoices have changed since", () => {
    expect(wordsFor(TRIANGLE, {}, { changedInvoices: 2 })).toContain(
      "cannot be confirmed as it stands: 2 of its invoices",
    );
  });
});
