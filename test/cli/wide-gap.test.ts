import { expect, it } from "vitest";
import { proposalText } from "../../src/cli/text/proposal.js";
import { proposalJson } from "../../src/operations/views/proposal.js";

const stages = [
  { settlement: 9000_00n, financing: 900_00n },
  { settlement: 6000_00n, financing: 150_00n },
  { settlement: 5000_00n, financing: 120_00n },
  { settlement: 1010_00n, financing: 101_00n },
  { settlement: 1000_00n, financing: 100_00n },
];
const zeros = {
  total: 0n,
  financing: 0n,
  payIn: 0n,
  bound: 0n,
  certifiedBound: 0n,
  invoices: 0,
  companies: 0,
  seconds: 0,
};
const nulls = { amplification: null, exposureRoom: null, preferenceCost: null, unlimitedLoans: [] };
const named = stages.map((stage) => ({ ...stage, ...nulls, stage: "walk", seconds: 0 }));
const proposal = {
  ...zeros,
  ...nulls,
  currency: "EUR",
  goal: { budget: "100" },
  gap: 0.8,
  settlement: 1000_00n,
  stages: named,
};
const wideGapText = (summary) => proposalText(proposalJson(summary)).match(/The gap is wide.*/s) ?? [];

it("warns of a wide gap, and names the cheapest much better answer over the budget", () => {
  expect(proposalJson(proposal)).toMatchObject({
    wide_gap: true,
    larger_budget: { budget: "120.00", settlement: "5000.00" },
  });
  expect(wideGapText(proposal)[0]).toMatch(/The gap is wide.*settles 5,000.00 EUR with a budget of 120.00 EUR/s);
});

it("names no budget under an inclusion, and says nothing of a narrow gap", () => {
  expect(proposalJson({ ...proposal, goal: { inclusion: 0.1 } })).toMatchObject({
    wide_gap: true,
    larger_budget: null,
  });
  expect(proposalJson({ ...proposal, gap: 0.03 })).toMatchObject({ wide_gap: false, larger_budget: null });
  expect(wideGapText({ ...proposal, gap: 0.03 })).toEqual([]);
});
