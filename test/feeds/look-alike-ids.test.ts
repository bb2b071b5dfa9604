import { expect, it } from "vitest";
import { emptyDocument } from "../../src/domain/document.js";
import { LookAlikeIds } from "../../src/feeds/look-alike-ids.js";

function warningsOf(...parties) {
  const documents = parties.map(([id, name = null]) => ({ ...emptyDocument("", "debt", ""), buyer: { id, name } }));
  new LookAlikeIds().mark(documents);
  return documents.flatMap(({ warnings = [] }) => warnings);
}

it("warns of one number with two names, unless it is a VAT number", () => {
  expect(warningsOf(["17", "Ash"], ["17", "ASH"], ["17", "Elm"])).toEqual([expect.stringMatching(/"Ash" and "Elm"/)]);
  expect(warningsOf(["DE123456789", "Ash"], ["DE123456789", "Ash GmbH"])).toEqual([]);
});
