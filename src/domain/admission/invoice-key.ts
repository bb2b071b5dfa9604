import { formatAmount } from "../money.js";

/** Numbers restart each year. A document with no date may be of any year, so it can never double a dated one. */
export function mayShareYear(date: string | null, otherDate: string | null): boolean {
  return date === null || otherDate === null || date.slice(0, 4) === otherDate.slice(0, 4);
}

export function locate({ source, place }: { source: string | null; place: string | null }): string {
  return [source, place].filter((part) => part !== null).join(", ");
}

/** The invoice that holds the key which a conflicting document wanted. */
export interface Rival {
  readonly amount: bigint;
  readonly currency: string;
  readonly buyer: string;
  readonly source: string | null;
  readonly place: string | null;
}

export function conflictReason(rival: Rival): string {
  const terms = `${formatAmount(rival.amount, rival.currency)} ${rival.currency} to ${rival.buyer}`;
  return `the seller already has this number, for ${terms} (${locate(rival)})`;
}
