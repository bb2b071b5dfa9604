import { type Claim, creditorOf, debtorOf } from "./claim.js";

type Numbered = Pick<Claim, "seller" | "number">;

/** Numbers restart each year. A document with no date may be of any year, so it can never double a dated one. */
export function mayShareYear(date: string | null, otherDate: string | null): boolean {
  return date === null || otherDate === null || date.slice(0, 4) === otherDate.slice(0, 4);
}

/** As `mayShareYear`, but two e-invoices must share the day if either says that its numbers restart more often. */
export function mayShareSeries(one: Claim, other: Claim): boolean {
  const byDay = (one.numberedByDay || other.numberedByDay) && one.transmission && other.transmission;
  return byDay ? one.issueDate === other.issueDate : mayShareYear(one.issueDate, other.issueDate);
}

export function keyOf({ seller, number }: Numbered): string {
  return `${seller}\0${number}`;
}

/**
 * The number without case, punctuation and leading zeros. Zeros can be dropped before or after the punctuation is,
 * so that `2026/007` meets both `2026-7` and `2026007`.
 */
export function looseNumbers(number: string): string[] {
  const lower = number.toLowerCase();
  const unpunctuated = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, "");
  const unpadded = (text: string): string => text.replace(/(?<!\d)0+(?=\d)/g, "");
  return [...new Set([unpunctuated(unpadded(lower)), unpadded(unpunctuated(lower))])];
}

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

function hashInto(hash: number, text: string): number {
  let result = hash;
  for (let at = 0; at < text.length; at++) result = Math.imul(result ^ text.charCodeAt(at), FNV_PRIME);
  return Math.imul(result, FNV_PRIME);
}

export function keyHash({ seller, number }: Numbered): number {
  return hashInto(hashInto(FNV_OFFSET, seller), number);
}

/**
 * A 32-bit hash that claims share if they run between the same companies under loosely equal numbers. It only narrows
 * a search. The ledger stores it, so it must never change.
 */
export function likenessOf(claim: Pick<Claim, "seller" | "buyer" | "number" | "amount">): number {
  let hash = hashInto(hashInto(FNV_OFFSET, debtorOf(claim)), creditorOf(claim));
  for (let at = 0; at < claim.number.length; at++) {
    const code = claim.number.charCodeAt(at);
    const lower = code | 0x20;
    const counts = (code >= 0x31 && code <= 0x39) || (lower >= 0x61 && lower <= 0x7a);
    if (counts) hash = Math.imul(hash ^ lower, FNV_PRIME);
  }
  return hash;
}

export function locate({ source, place }: { source: string | null; place: string | null }): string {
  return [source, place].filter((part) => part !== null).join(", ");
}
