import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Knapsack } from "../../../src/solver/companies/knapsack.js";
import { forAll } from "../../support/small-problems.js";

// Rates in eighths are exact and often equal, which is where the search has most to get wrong.
const companies = fc.record({
  items: fc.array(fc.record({ weight: fc.integer({ min: 1, max: 40 }), eighths: fc.integer({ min: -2, max: 12 }) }), {
    maxLength: 10,
    size: "max",
  }),
  capacity: fc.nat(120),
  limit: fc.constantFrom(0, 7, 30, Infinity),
});

function scoreOf({ items, capacity, limit }, isTaken) {
  const taken = items.filter((_, item) => isTaken(item));
  const overload = taken.reduce((sum, { weight }) => sum + weight, -capacity);
  const reward = taken.reduce((sum, { weight, eighths }) => sum + (weight * eighths) / 8, 0);
  return overload > limit ? -Infinity : reward - Math.max(0, overload);
}

function solved(company, splitsMax) {
  const knapsack = new Knapsack(10);
  company.items.forEach(({ weight, eighths }, item) => {
    knapsack.weight[item] = weight;
    knapsack.rate[item] = eighths / 8;
  });
  knapsack.solve(company.items.length, company.capacity, company.limit, 0, splitsMax);
  const scores = Array.from({ length: 2 ** company.items.length }, (_, bits) =>
    scoreOf(company, (item) => (bits >> item) & 1),
  );
  return { score: scoreOf(company, (item) => knapsack.taken[item]), cap: knapsack.cap, optimum: Math.max(...scores) };
}

describe("a company's knapsack", () => {
  it("finds and proves the optimum when it may split freely", () => {
    forAll(companies, (company) => {
      const { score, cap, optimum } = solved(company, 1500);
      expect(score).toBeCloseTo(optimum, 9);
      expect(cap).toBeCloseTo(optimum, 9);
    });
  });

  it("keeps the limit and a true cap when cut short", () => {
    forAll(fc.tuple(companies, fc.nat(3)), ([company, splitsMax]) => {
      const { score, cap, optimum } = solved(company, splitsMax);
      expect(score).toBeGreaterThan(-Infinity);
      expect(cap).toBeGreaterThanOrEqual(optimum);
    });
  });
});
