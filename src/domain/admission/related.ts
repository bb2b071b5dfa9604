import type { Claim } from "./claim.js";
import { keyHash, likenessOf } from "./invoice-key.js";

/**
 * Tells the claims on which the rules may have something to say. Any other stands alone, at its full amount. Judging a
 * claim takes ten times the memory of keeping it, so hashes are compared whole, and few are equal by chance.
 */
export function relatedAmong(claims: readonly Claim[]): (claim: Claim) => boolean {
  const [keys, likenesses] = [keyHash, likenessOf].map((hashOf) => repeatedHashes(claims, hashOf));
  for (const { seller, corrects } of claims)
    for (const { number } of corrects ?? []) keys.add(keyHash({ seller, number }));
  return (claim) =>
    Boolean(claim.corrects || claim.transmission || claim.refused || claim.doubt !== undefined) ||
    keys.has(keyHash(claim)) ||
    likenesses.has(likenessOf(claim));
}

function repeatedHashes(claims: readonly Claim[], hashOf: (claim: Claim) => number): Set<number> {
  const sorted = new Int32Array(claims.length).map((_, index) => hashOf(claims[index])).sort();
  return new Set(sorted.filter((hash, index) => hash === sorted[index - 1]));
}
