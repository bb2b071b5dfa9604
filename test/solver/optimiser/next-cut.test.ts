import { describe, expect, it } from "vitest";
import { AIMING, nextCut } from "../../../src/solver/optimiser/next-cut.js";

const triesOf = (...pairs) => pairs.map(([cut, overshoot]) => ({ cut, overshoot }));

describe("the next cut", () => {
  it("is in proportion to the web's overshoot at first, and never below 1", () => {
    expect(nextCut(10, [], 2)).toBeCloseTo(5 * AIMING.fineShare);
    expect(nextCut(0.5, [], 1)).toBe(1);
  });

  it("lies between tries on both sides of the aim", () => {
    expect(nextCut(10, triesOf([2, 4], [32, 0.25]), 1)).toBeCloseTo(8);
  });

  it("goes beyond tries that all overshoot, even where the first web did not", () => {
    expect(nextCut(1, triesOf([1, 1.4], [1.1, 1.3]), 1)).toBeCloseTo(1.1 * 1.3);
  });

  it("comes back from the shallowest of tries that all cut too deep", () => {
    expect(nextCut(10, triesOf([40, 0.4], [10, 0.5]), 1)).toBeCloseTo(5);
  });

  it("stops aiming in the end, and only cuts deeper", () => {
    const tries = triesOf(...Array.from({ length: AIMING.aimedTriesMax }, (_, at) => [2 + at, 1.01]));
    expect(nextCut(10, tries, 1)).toBeCloseTo(AIMING.lateCut * tries.at(-1).cut);
  });
});
