import type { Claim } from "./claim.js";
import { keyHash, likenessOf } from "./invoice-key.js";

/** Enough slots that few unrelated claims share one by chance. Those only cost time. */
const SLOTS_PER_CLAIM = 16;
const SLOT_BITS_MAX = 27;

/** Tells the claims on which the rules may have something to say. Any other stands alone, at its full amount. */
export function relatedAmong(claims: readonly Claim[]): (claim: Claim) => boolean {
  const bits = Math.min(SLOT_BITS_MAX, Math.ceil(Math.log2(SLOTS_PER_CLAIM * (claims.length + 1))));
  const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
  const counts = new Uint8ClampedArray(2 ** bits);
  for (const claim of claims) {
    counts[slotOf(keyHash(claim))]++;
    counts[slotOf(likenessOf(claim))]++;
    for (const { number } of claim.corrects ?? []) counts[slotOf(keyHash({ seller: claim.seller, number }))]++;
  }
  return (claim) =>
    Boolean(claim.corrects || claim.transmission || claim.refused || claim.doubt !== undefined) ||
    counts[slotOf(keyHash(claim))] > 1 ||
    counts[slotOf(likenessOf(claim))] > 1;
}
