import fc from "fast-check";
import { expect, it } from "vitest";
import { formatAmount } from "../../../../src/domain/money.js";
import { minorUnits, plainDecimal, readAmount } from "../../../../src/feeds/tables/values/amount.js";

const SEEDED = { seed: 20_260_131, numRuns: 1000 };
const cents = fc.bigInt({ min: -(10n ** 15n), max: 10n ** 15n });
const LOCALES = Object.entries({
  point: ["en-US", "en-GB", "en-IN", "de-CH", "ja-JP"],
  comma: ["it-IT", "fr-FR", "de-DE", "de-AT", "nl-NL", "sv-SE", "pt-BR"],
}).flatMap(([mark, locales]) => locales.map((locale) => ({ mark, locale })));
const STYLES = [
  { minimumFractionDigits: 2 },
  { style: "currency", currency: "EUR" },
  { style: "currency", currency: "EUR", currencyDisplay: "code", currencySign: "accounting" },
];

it("reads back any amount as any locale prints it, and never as another with the wrong mark", () => {
  const printed = fc.tuple(cents, fc.constantFrom(...LOCALES), fc.constantFrom(...STYLES));
  const property = fc.property(printed, ([minor, { mark, locale }, style]) => {
    const text = new Intl.NumberFormat(locale, style).format(formatAmount(minor, "EUR"));
    expect(minorUnits(readAmount(text, mark).decimal, "EUR")).toBe(minor);
    expect(readAmount(text, mark === "point" ? "comma" : "point")).toBeNull();
  });
  fc.assert(property, SEEDED);
});

it("recovers the cents of a sum that was done in binary floats", () => {
  const part = fc.integer({ min: 0, max: 2_000_000_000 });
  const property = fc.property(part, part, (one, other) => {
    const literal = (one / 100 - other / 100).toPrecision(17);
    expect(minorUnits(plainDecimal(literal), "EUR")).toBe(BigInt(one - other));
  });
  fc.assert(property, SEEDED);
});

it("never rounds away a decimal among the fifteen digits that a float is true to", () => {
  const underTenBillion = fc.bigInt({ min: 1n - 10n ** 12n, max: 10n ** 12n - 1n });
  const property = fc.property(underTenBillion, fc.integer({ min: 1, max: 999 }), (minor, excess) => {
    const decimal = formatAmount(minor, "EUR") + String(excess).padStart(3, "0");
    expect(() => minorUnits(decimal, "EUR")).toThrow("more than the 2 decimals");
  });
  fc.assert(property, SEEDED);
});

it.each(["1,23,4", "12 34", "1.2.3", "--5", "-(5)", "5k", "5 %", "1.23E+05", "€5$", "0,123.00", "-", "12²"])(
  "does not take %s for an amount",
  (text) => expect([readAmount(text, "point"), readAmount(text, "comma")]).toEqual([null, null]),
);

it.each([
  ["Fr. 1'250.–", "point", "1250"],
  ["12,-", "comma", "12"],
  [".5", "point", "0.5"],
  ["1.23456E+03", "point", "1234.56"],
])("reads %s", (text, mark, decimal) => expect(readAmount(text, mark).decimal).toBe(decimal));
