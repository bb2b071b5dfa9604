import { expect, it } from "vitest";
import { emptyDocument } from "../../src/domain/document.js";
import { LookAlikeIds } from "../../src/feeds/look-alike-ids.js";

function warningsOf(...parties) {
  const documents = parties.map(([id, name = null]) => ({ ...emptyDocument("", "debt", ""), buyer: { id, name } }));
  new LookAlikeIds().mark(documents);
  return documents.flatMap(({ warnings = [] }) => warnings);
}

it.each([
  ["Ash Ltd", "ASH LTD"],
  ["Ash Ltd", "Ash  Ltd"],
  ["Ash Ltd", "AshLtd"],
  ["Caffè", "CAFFÈ"],
  ["IT01234567897", "01234567897"],
])("warns once of %s and %s, with many ids between them", (one, other) => {
  const between = Array.from({ length: 5000 }, (_, count) => [`Company ${count}`]);
  expect(warningsOf([one], ...between, [other], [other], [one])).toEqual([
    expect.stringContaining(`"${one}" and "${other}"`),
  ]);
});

it("does not warn of ids that merely resemble each other", () => {
  expect(warningsOf(["DE123456789"], ["EE123456789"], ["007"], ["7"], ["Ash"], ["Ash 2"])).toEqual([]);
});

it("warns of one number with two names, unless it is a VAT number", () => {
  expect(warningsOf(["17", "Ash"], ["17", "ASH"], ["17", "Elm"])).toEqual([expect.stringMatching(/"Ash" and "Elm"/)]);
  expect(warningsOf(["DE123456789", "Ash"], ["DE123456789", "Ash GmbH"])).toEqual([]);
});
