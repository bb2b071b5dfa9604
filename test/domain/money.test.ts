import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { requiredSettlement } from "../../src/domain/goal.js";
import { displayAmount, formatAmount, parseAmount } from "../../src/domain/money.js";

describe("money", () => {
  it.each([
    ["1234.5", "EUR", 123450n, "1,234.50 EUR"],
    ["-0.05", "EUR", -5n, "-0.05 EUR"],
    ["1000000.00", "JPY", 1000000n, "1,000,000 JPY"],
    ["1.234", "IQD", 1234n, "1.234 IQD"],
  ])("reads %s %s by the currency's own exponent", (text, currency, minor, shown) => {
    expect(parseAmount(text, currency)).toBe(minor);
    expect(displayAmount(minor, currency)).toBe(shown);
  });

  it.each(["", ".", "1,5", "1e3", "0.001", " 1"])("refuses %j instead of guessing or rounding", (text) => {
    expect(() => parseAmount(text, "EUR")).toThrow(JSON.stringify(text));
  });

  it("reads back whatever it writes", () => {
    const survives = (minor, currency) => parseAmount(formatAmount(minor, currency), currency) === minor;
    fc.assert(fc.property(fc.bigInt(), fc.constantFrom("EUR", "JPY", "KWD", "CLF"), survives), { seed: 1 });
  });

  it.each([
    [10n, 0.1, 1n],
    [100n, 0.07, 7n],
    [3n, 0.5, 2n],
    [9007199254740991n, 1, 9007199254740991n],
    [10n ** 9n, 1e-7, 100n],
    [5n, 0, 0n],
  ])("takes of %s an inclusion of %s as the decimal it is written as", (total, inclusion, required) => {
    expect(requiredSettlement(total, inclusion)).toBe(required);
  });
});
