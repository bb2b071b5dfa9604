import fc from "fast-check";
import { expect, it } from "vitest";
import { settleBilaterally } from "../../../src/solver/paper/bilateral.js";
import {
  configurationOf,
  everySelection,
  forAll,
  NO_BUDGET,
  settledOf,
  stageContext,
  within,
} from "../../support/small-problems.js";

function settle(configuration, settings = {}) {
  settleBilaterally(configuration, stageContext(configuration.network, settings));
  return configuration;
}

it("settles the largest combination whose amplification is high enough", () => {
  // All four give 83/49; without the 50 it is 33/1.
  const configuration = settle(configurationOf("AB10 AB7 BA16 AB50 BC16", NO_BUDGET));
  expect(settledOf(configuration)).toEqual([0, 1, 2]);
  expect(configuration.financing).toBe(1);
});

it("takes a pair exactly at the least amplification, and not one just below", () => {
  expect(settledOf(settle(configurationOf("AB50 BA30", NO_BUDGET)))).toEqual([0, 1]);
  expect(settledOf(settle(configurationOf("AB51 BA30", NO_BUDGET)))).toEqual([]);
});

it("beyond n_max, combines either the largest invoices or few of any size", () => {
  const network = "AB100 AB90 AB9 BA10 BA80 BA70 AB1";
  const limited = (settings) =>
    settledOf(settle(configurationOf(network, NO_BUDGET), { bilateralMaxInvoices: 4, ...settings }));
  expect(limited({ bilateralLimit: "largest" })).toEqual([0, 1, 4, 5]);
  expect(limited({ bilateralLimit: "few", bilateralFewInvoices: 5 })).toEqual([0, 1, 3, 4, 5]);
  expect(limited({ bilateralLimit: "few", bilateralFewInvoices: 2 })).toEqual([0, 4]);
});

it("leaves a pair that would breach a credit limit or the budget", () => {
  expect(settledOf(settle(configurationOf("AB10 BA8", NO_BUDGET, [], [1, 9])))).toEqual([]);
  expect(settledOf(settle(configurationOf("AB10 BA8", within(1))))).toEqual([]);
  expect(settledOf(settle(configurationOf("AB10 BA8", within(2), [], [2, 0])))).toEqual([0, 1]);
});

it("when ordered, lets the surplus from a good pair pay for a poor one", () => {
  const network = "BC30 CB10 AB120 BA100";
  expect(settledOf(settle(configurationOf(network, NO_BUDGET)))).toEqual([2, 3]);
  const ordered = settle(configurationOf(network, NO_BUDGET), { bilateralOrdered: true });
  expect([ordered.settlement, ordered.financing]).toEqual([260, 20]);
});

it("finds what trying every combination finds, in each way of searching", () => {
  const cases = fc.record({
    words: fc.array(fc.tuple(fc.constantFrom("AB", "BA"), fc.integer({ min: 1, max: 60 })), {
      maxLength: 8,
      size: "max",
    }),
    earlier: fc.tuple(fc.constantFrom("AC", "CA"), fc.nat(30), fc.constantFrom("BD", "DB"), fc.nat(30)),
    least: fc.constantFrom(1.5, 4, 30),
    isFew: fc.boolean(),
    isOrdered: fc.boolean(),
  });
  forAll(cases, ({ words, earlier, least, isFew, isOrdered }) => {
    const text = `${earlier[0]}${earlier[1] + 1} ${earlier[2]}${earlier[3] + 1} ${words.map((word) => word.join("")).join(" ")}`;
    const configuration = configurationOf(text, NO_BUDGET, isOrdered ? [0, 1] : []);
    const { problem, settlement, financing } = configuration;
    const eligible = everySelection(problem).filter((each) => {
      const debtors = settledOf(each).flatMap((invoice) => (invoice > 1 ? [problem.network.debtor[invoice]] : []));
      return (
        each.selected[0] + each.selected[1] === (isOrdered ? 2 : 0) &&
        new Set(debtors).size === 2 &&
        (!isFew || debtors.length <= 3) &&
        each.settlement - settlement >= least * (each.financing - financing)
      );
    });
    const limit = isFew ? { bilateralLimit: "few", bilateralMaxInvoices: 3, bilateralFewInvoices: 3 } : {};
    settle(configuration, { bilateralMinAmplification: least, bilateralOrdered: isOrdered, ...limit });
    expect(configuration.settlement).toBe(Math.max(settlement, ...eligible.map((each) => each.settlement)));
  });
});
