import { addDays } from "../dates.js";
import { addTo } from "../multimap.js";
import { type Claim, creditorOf, debtorOf, fitsWithin } from "./claim.js";
import { keyOf, looseNumbers, mayShareSeries, mayShareYear } from "./invoice-key.js";

/** How long after its date an invoice may be booked, and so be dated in the next year by its buyer. */
const BOOKING_DAYS_MAX = 45;

/** Finds the claims that may be about the same invoice as another. */
export class ClaimIndex {
  readonly #byKey = new Map<string, Claim[]>();
  readonly #byLooseKey = new Map<string, Claim[]>();

  constructor(claims: Iterable<Claim>) {
    for (const claim of claims) {
      addTo(this.#byKey, keyOf(claim), claim);
      for (const key of looseKeys(claim)) addTo(this.#byLooseKey, key, claim);
    }
  }

  /** The invoices, not credit notes, that the seller gave this number. */
  invoicesNumbered(seller: string, number: string): Claim[] {
    return this.#byKey.get(keyOf({ seller, number }))?.filter(({ amount }) => amount >= 0) ?? [];
  }

  /** Those of the same seller, number, series and sign, whatever their buyer and amount. */
  sharingKey(claim: Claim): Claim[] {
    return (
      this.#byKey.get(keyOf(claim))?.filter((other) => hasSameKey(claim, other) && mayShareSeries(claim, other)) ?? []
    );
  }

  /** Those between the same companies whose key is written otherwise, or whose date is just across a year's end. */
  resembling(claim: Claim): Claim[] {
    const found = new Set(looseKeys(claim).flatMap((key) => this.#byLooseKey.get(key) ?? []));
    return [...found].filter((other) => other !== claim && isNearInTime(claim, other));
  }

  /** Those that share its key, or resemble it and agree on the amount. */
  versionsOf(claim: Claim): Claim[] {
    return [...this.sharingKey(claim), ...this.resembling(claim).filter((other) => agree(claim, other))];
  }
}

export function agree(one: Claim, other: Claim): boolean {
  return fitsWithin(one, other) || fitsWithin(other, one);
}

function looseKeys(claim: Claim): string[] {
  const parties = `${debtorOf(claim)}\0${creditorOf(claim)}\0${claim.currency}`;
  return looseNumbers(claim.number).map((number) => `${parties}\0${number}`);
}

function hasSameKey(one: Claim, other: Claim): boolean {
  return one.seller === other.seller && one.number === other.number && one.amount < 0 === other.amount < 0;
}

function isNearInTime(one: Claim, other: Claim): boolean {
  const sameKey = hasSameKey(one, other);
  if (one.issueDate === null || other.issueDate === null || mayShareYear(one.issueDate, other.issueDate))
    return !sameKey;
  // An e-invoice's date is the seller's own, never a date of booking.
  if (one.transmission && other.transmission) return false;
  const [earlier, later] = [one.issueDate, other.issueDate].sort();
  return later <= addDays(earlier, BOOKING_DAYS_MAX);
}
