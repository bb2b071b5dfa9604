import { expect, it } from "vitest";
import { wideGapJson, wideGapText } from "../../src/cli/wide-gap-output.js";

const stages = [
  { settlement: 9000_00n, financing: 900_00n },
  { settlement: 6000_00n, financing: 150_00n },
  { settlement: 5000_00n, financing: 120_00n },
  { settlement: 1010_00n, financing: 101_00n },
  { settlement: 1000_00n, financing: 100_00n },
];
const proposal = { currency: "EUR", goal: { budget: "100" }, gap: 0.8, settlement: 1000_00n, stages };

it("warns of a wide gap, and names the cheapest much better answer over the budget", () => {
  expect(wideGapJson(proposal)).toEqual({ wide_gap: true, larger_budget: { budget: "120.00", settlement: "5000.00" } });
  expect(wideGapText(proposal)[0]).toMatch(/The gap is wide.*settles 5,000.00 EUR with a budget of 120.00 EUR/s);
});

it("names no budget under an inclusion, and says nothing of a narrow gap", () => {
  expect(wideGapJson({ ...proposal, goal: { inclusion: 0.1 } })).toEqual({ wide_gap: true, larger_budget: null });
  expect(wideGapJson({ ...proposal, gap: 0.03 })).toEqual({ wide_gap: false, larger_budget: null });
  expect(wideGapText({ ...proposal, gap: 0.03 })).toEqual([]);
});
