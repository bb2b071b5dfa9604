export const AIMING = {
  /** What agreeing in fine steps is guessed to leave of the first web's financing, at the same reward. */
  fineShare: 0.8,
  /** That guess is dropped after this many tries, since a wrong one would hold every later cut near it. */
  guessedTries: 2,
  /** After this many tries, each cuts `lateCut` times deeper than any before, so that one must come within reach. */
  aimedTriesMax: 8,
  lateCut: 1.7,
  /** A try that settles nothing would otherwise be infinitely far from the aim. */
  overshootMin: 1e-4,
};

/** A cut that was tried, and the overshoot that it led to. */
export interface Try {
  readonly cut: number;
  readonly overshoot: number;
}

/**
 * The cut that should bring a web's overshoot to the aim. Financing is taken to fall in proportion to the cut, until
 * there are tries on both sides of the aim.
 */
export function nextCut(webOvershoot: number, tries: readonly Try[], aim: number): number {
  if (tries.length >= AIMING.aimedTriesMax) return AIMING.lateCut * Math.max(...tries.map(({ cut }) => cut));
  const guess = tries.length < AIMING.guessedTries ? [{ cut: 1, overshoot: AIMING.fineShare * webOvershoot }] : [];
  const points = [...guess, ...tries]
    .map(({ cut, overshoot }) => ({
      at: Math.log(cut),
      error: Math.log(Math.max(AIMING.overshootMin, overshoot / aim)),
    }))
    .sort((left, right) => Math.abs(left.error) - Math.abs(right.error));
  const [nearest] = points;
  const opposite = points.find(({ error }) => error * nearest.error < 0);
  if (opposite) {
    return Math.exp(nearest.at + ((opposite.at - nearest.at) * nearest.error) / (nearest.error - opposite.error));
  }
  const furthest = points.reduce((one, other) => ((other.at - one.at) * nearest.error > 0 ? other : one));
  return Math.exp(Math.max(0, furthest.at + furthest.error));
}
