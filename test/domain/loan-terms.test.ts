import { expect, it } from "vitest";
import { feeOn, formatRate, parseRate, partsOfLoan } from "../../src/domain/loan-terms.js";
import { Random } from "../../src/solver/random.js";

const TERMS = { days: 45, interest: 90_000n, fee: 5_000n };

it("charges simple interest for the actual days over 365, and rounds half up", () => {
  expect(partsOfLoan(100_000n, 10, [], TERMS)).toEqual([{ dueDay: 55, principal: 100_000n, interest: 1110n }]);
  const interestOn = (principal) => partsOfLoan(principal, 0, [], { ...TERMS, days: 365 })[0].interest;
  expect([49n, 50n, 10n ** 20n + 100n].map(interestOn)).toEqual([4n, 5n, 9n * 10n ** 18n + 9n]);
  expect([100_099n, 100_100n].map((principal) => feeOn(principal, TERMS))).toEqual([500n, 501n]);
});

it("shares a loan out over the due dates of the invoices that it paid", () => {
  const paid = [
    { dueDay: 60, amount: 20_000n },
    { dueDay: 30, amount: 10_000n },
    { dueDay: 30, amount: 50_000n },
  ];
  expect(partsOfLoan(10_000n, 0, paid, { ...TERMS, days: "invoices" })).toEqual([
    { dueDay: 30, principal: 7500n, interest: 55n },
    { dueDay: 60, principal: 2500n, interest: 37n },
  ]);
});

it("never loses or makes a cent in sharing out", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const draw = () => ({ dueDay: 1 + random.below(20), amount: BigInt(1 + random.below(1000)) });
    const principal = BigInt(1 + random.below(500));
    const parts = partsOfLoan(principal, 0, Array.from({ length: 1 + random.below(9) }, draw), {
      ...TERMS,
      days: "invoices",
    });
    expect(parts.reduce((sum, part) => sum + part.principal, 0n)).toBe(principal);
  }
});

it("reads a rate only with its sign, since 0.5 could be half or half a percent", () => {
  expect(["9%", "0.5 %", "0.0001%", "100%", "0"].map(parseRate)).toEqual([90_000n, 5000n, 1n, 1_000_000n, 0n]);
  expect(["9", "0.5", "-1%", "100.1%", "0.00001%", "1,5%", ""].filter((text) => parseRate(text) !== null)).toEqual([]);
  expect([90_000n, 1n, 72_500n].map(formatRate)).toEqual(["9%", "0.0001%", "7.25%"]);
});
