import { addTo } from "./multimap.js";
import { isVatCountry } from "./vat-number.js";

/** Shorter ids differ by one character by design, as `C12` and `C13` do. */
const TYPO_CHARACTERS_MIN = 5;
const MATCHES_MAX = 3;

/**
 * For each wanted id, the known ids that it may be a slip for. Those that differ only in case, accents, spacing,
 * punctuation, leading zeros or a VAT number's country come alone; failing those, the ones a single typing error away.
 * An id with no near match is left out.
 */
export function nearMatches(wanted: Iterable<string>, known: Iterable<string>): Map<string, string[]> {
  const matches = new Map<string, string[]>();
  const ids = [...wanted];
  if (ids.length === 0) return matches;
  const byKey = groupedBy(known, (id) => [spellingKey(id)]);
  let byRemainder: Map<string, string[]> | undefined;
  for (const id of ids) {
    const key = spellingKey(id);
    let near = byKey.get(key)?.filter((other) => other !== id) ?? [];
    if (near.length === 0 && key.length >= TYPO_CHARACTERS_MIN) {
      const index = byRemainder ?? groupedBy(byKey.keys(), remaindersOf);
      byRemainder = index;
      const keys = new Set(remaindersOf(key).flatMap((remainder) => index.get(remainder) ?? []));
      near = [...keys].filter((other) => isOneSlipApart(key, other)).flatMap((other) => byKey.get(other) ?? []);
    }
    if (near.length > 0) matches.set(id, near.toSorted().slice(0, MATCHES_MAX));
  }
  return matches;
}

/**
 * The one rule for ids that look alike: they have the same key when they differ only in case, accents, spacing,
 * punctuation, leading zeros or a VAT number's country. The ledger stores keys, so a change here takes a migration that
 * sets `companies.spelling_key` to null.
 */
export function spellingKey(id: string): string {
  const bare = /^[A-Z\d]*$/.test(id)
    ? id
    : id
        .normalize("NFKD")
        .toUpperCase()
        .replace(/[^\p{L}\p{N}]/gu, "");
  const hasCountry = /^[A-Z]{2}\d{7}./.test(bare) && isVatCountry(bare.slice(0, 2));
  return (hasCountry ? bare.slice(2) : bare).replace(/^0+(?=.)/, "") || id;
}

function groupedBy(items: Iterable<string>, keysOf: (item: string) => string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const item of items) {
    for (const key of keysOf(item)) addTo(groups, key, item);
  }
  return groups;
}

/** The key, and the key less each of its characters. Two keys that are one slip apart have one of these in common. */
function remaindersOf(key: string): string[] {
  return [key, ...Array.from({ length: key.length }, (_, at) => key.slice(0, at) + key.slice(at + 1))];
}

/** One character added, dropped or changed, or two neighbours swapped. */
function isOneSlipApart(one: string, other: string): boolean {
  if (one === other) return false;
  let at = 0;
  while (one[at] === other[at]) at++;
  const [left, right] = [one.slice(at), other.slice(at)];
  const isSwap = left[0] === right[1] && left[1] === right[0] && left.slice(2) === right.slice(2);
  return isSwap || left.slice(1) === right.slice(1) || left.slice(1) === right || left === right.slice(1);
}

/** `otherName` is given where it is the name, and not the other id, that looks alike. */
export function lookAlikeWarning(id: string, other: string, otherName: string | null = null): string {
  const both = [id, other].map((each) => JSON.stringify(each)).join(" and ");
  const likeness = otherName === null ? "they look alike" : `the second is named ${JSON.stringify(otherName)}`;
  return `${both} count as two companies, though ${likeness}; an alias makes them one`;
}
