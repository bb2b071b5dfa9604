import { expect, it } from "vitest";
import { baseAmountOf, convert } from "../../src/domain/rates.js";
import { readRates } from "../../src/feeds/read-rates.js";
import { bufferSource } from "../../src/feeds/tables/source.js";

const read = (text, base = "EUR") => readRates(bufferSource("rates.csv", Buffer.from(text)), base, {});
const ECB = "Date, USD, JPY, GBP, \n03 June 2021, 1.2187, 133.81, 0.85955, \n";

it("divides by the ECB's rates, and crosses them under another base with one rounding", async () => {
  const [euro, dollar] = [await read(ECB), await read(ECB, "USD")];
  expect(euro.date).toBe("2021-06-03");
  expect(convert({ amount: 121_870n, currency: "USD" }, "EUR", euro)).toBe(100_000n);
  expect(convert({ amount: 13_381_000_000n, currency: "JPY" }, "USD", dollar)).toBe(12_187_000_000n);
  expect(convert({ amount: 100_000n, currency: "EUR" }, "USD", dollar)).toBe(121_870n);
});

it("takes a half away from zero, and counts no invoice for nothing", async () => {
  const rates = await read("currency;rate\nusd;0,5\nKWD;3.015\nJPY;0.004\nEUR;1.00\n");
  expect([1n, -1n, 3n].map((amount) => convert({ amount, currency: "USD" }, "EUR", rates))).toEqual([1n, -1n, 2n]);
  expect(convert({ amount: 1000n, currency: "KWD" }, "EUR", rates)).toBe(302n);
  expect(baseAmountOf({ amount: 1n, currency: "JPY" }, rates)).toBe(1n);
});

it.each([
  ["currency,rate\nUSD,0\n", 'line 2: "0" is not a rate'],
  ["currency,rate\nUSD,0.9\nUSD,0.8\n", "line 3: USD has another rate"],
  ["currency,rate\nEUR,1.08\n", "its rate must be 1"],
  ["currency;rate\nGBP;1,171\n", "two ways"],
  [`${ECB}02 June 2021, 1.2, 133, 0.8, \n`, "exactly one day"],
])("refuses %j", (text, reason) => expect(read(text)).rejects.toThrow(reason));
