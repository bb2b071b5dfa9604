import fc from "fast-check";
import { expect, it } from "vitest";
import { Shortlist } from "../../../src/solver/moves/shortlist.js";
import { forAll } from "../../support/small-problems.js";

it("gives what sorting would put first, each time it is used", () => {
  const rounds = fc.array(fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 40, size: "max" }));
  forAll(fc.tuple(rounds, fc.integer({ min: 1, max: 12 })), ([allScores, capacity]) => {
    const shortlist = new Shortlist(capacity);
    for (const scores of allScores) {
      for (const [invoice, score] of scores.entries()) shortlist.offer(invoice, score);
      const sorted = scores.toSorted((left, right) => right - left);
      expect([...shortlist.drain()].map((invoice) => scores[invoice])).toEqual(sorted.slice(0, capacity));
    }
  });
});
