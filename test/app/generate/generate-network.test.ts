import { expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { totalOf } from "../../support/small-problems.js";

it("is the same for the same seed, and another for another", () => {
  const [first, again, other] = [1, 1, 2].map((seed) => generateNetwork({ invoices: 333, seed }));
  expect(again).toEqual(first);
  expect(other.amount).not.toEqual(first.amount);
});

it("is a valid network of the size asked for, however small", () => {
  for (let invoices = 0; invoices < 200; invoices++) {
    const { companyCount, debtor, creditor, amount } = generateNetwork({ invoices, seed: invoices });
    const appearing = new Set([...debtor].flatMap((company, invoice) => [company, creditor[invoice]]));
    expect([...appearing]).toEqual([...Array(companyCount).keys()]);
    expect(debtor.filter((company, invoice) => company === creditor[invoice])).toHaveLength(0);
    expect(amount.filter((each) => Number.isInteger(each) && each > 0)).toHaveLength(invoices);
  }
});

it.each([16_680, 145_540])("has the shape of the paper's networks at %i invoices", (invoices) => {
  const network = generateNetwork({ invoices, seed: 1 });
  const { companyCount, debtor, creditor, amount } = network;
  const sales = new Int32Array(companyCount);
  for (const company of creditor) sales[company]++;
  const pairs = new Set([...debtor].map((company, invoice) => `${company} ${creditor[invoice]}`));
  const bilateral = [...pairs].filter((pair) => pairs.has(pair.split(" ").reverse().join(" ")));
  const topShare = (values) =>
    totalOf({ amount: values.toSorted().slice(-values.length / 100) }) / totalOf({ amount: values });
  expect(invoices / companyCount).toBeCloseTo(4, 0);
  expect([...new Set(debtor)].filter((company) => sales[company] > 0).length / companyCount).toBeCloseTo(0.2, 1);
  expect(totalOf(network) / invoices / 117_700).toBeCloseTo(1, 0.6);
  expect(pairs.size / invoices).toBeCloseTo(0.5, 1);
  expect(bilateral.length / pairs.size).toBeGreaterThan(0.03);
  expect(topShare(amount)).toBeGreaterThan(0.15);
  expect(topShare(sales)).toBeGreaterThan(0.25);
});
