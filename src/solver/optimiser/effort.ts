import type { Effort } from "./negotiate.js";

/** Networks with fewer items than this get proportionally more work than the least, at about the same total. */
const FULL_SIZE_ITEMS = 120_000;
const MOST_STRETCH = 2.5;
const MOST_ATTEMPTS = 60;
const LEAST_ATTEMPTS_WITH_LUMPS = 5;

export function defaultEffort(items: number): Effort {
  const spare = Math.max(1, FULL_SIZE_ITEMS / Math.max(1, items));
  const stretch = Math.min(MOST_STRETCH, spare);
  const attempts = Math.min(MOST_ATTEMPTS, Math.floor(spare / stretch));
  return {
    pricingRounds: Math.round(45 * stretch),
    firstStep: 0.12,
    lastStep: 0.008 / stretch,
    agreementRounds: Math.round(90 * stretch),
    mostSplits: 8,
    attempts,
    attemptsWithLumps: Math.max(attempts, LEAST_ATTEMPTS_WITH_LUMPS),
    attemptsWithWideGap: 2,
  };
}

/** For a curve that only illustrates. */
export function quickEffort(): Effort {
  const rounds = { pricingRounds: 25, agreementRounds: 40, attempts: 1, attemptsWithLumps: 3, attemptsWithWideGap: 1 };
  return { ...rounds, firstStep: 0.12, lastStep: 0.015, mostSplits: 4 };
}

const DEEPENING = 3;
const MOST_DEEPENINGS = 3;
const MOST_SPLITS = 32;

/** For time left over: from prices already near their optimum, ever longer phases in ever finer steps. */
export function deeperEffort(base: Effort, pass: number): Effort {
  const depth = DEEPENING ** Math.min(pass, MOST_DEEPENINGS);
  return {
    ...base,
    pricingRounds: base.pricingRounds * depth,
    firstStep: base.firstStep / DEEPENING,
    lastStep: base.lastStep / depth,
    // Where there are many attempts, their variety gains more than their length would.
    agreementRounds: base.agreementRounds * Math.ceil(depth / base.attempts),
    mostSplits: Math.min(MOST_SPLITS, base.mostSplits * 2 ** pass),
    attemptsWithLumps: base.attemptsWithLumps * Math.min(depth, base.attempts),
  };
}
