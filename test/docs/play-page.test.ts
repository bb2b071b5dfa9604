import { expect, it } from "vitest";
import { fits } from "./play-page.js";

it.each([
  ["lent 1.00 (EUR)\n", "lent 1.00 (EUR)\n", true],
  ["lent 1,00\n", "lent 1.00\n", false],
  ["a\nb\n", "a\n", false],
  ["a\n", "", false],
  ["took 3 s\n", "took ... s\n", true],
  ["took\n3 s\n", "took... s\n", false],
  ["a\nb\nc\nd\n", "a\n  ...\nd\n", true],
  ["a\nd\n", "a\n...\nd\n", true],
  ["a\nb\n", "a\n...\nd\n", false],
])("%j against a page that shows %j: %s", (printed, shown, expected) => {
  expect(fits(printed, shown)).toBe(expected);
});
