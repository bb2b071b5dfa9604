import type { Document, InvoiceReference, Side } from "../document.js";
import type { CompanyResolver } from "./aliases.js";
import type { Located } from "./import-rows.js";

/** A person's word on a document that the rules would hold. */
export type DocumentDecision = "released" | "dismissed";

/** The id of a party that has none yet. */
export const UNIDENTIFIED = "";

/**
 * What one document says is owed, with its parties resolved. Several claims may be about one debt.
 * The optional fields are absent from a plain row, since `solve` holds millions of them.
 */
export interface Claim extends Located {
  readonly number: string;
  readonly issueDate: string | null;
  readonly currency: string;
  readonly seller: string;
  readonly buyer: string;
  /** Whole minor units below 2^53, negative for a credit note. */
  readonly amount: number;
  readonly corrects?: readonly InvoiceReference[];
  readonly transmission?: string;
  readonly numberedByDay?: boolean;
  readonly reportedBy?: Side;
  /** It is a row of an open-items list: the amount is what was still open, and the invoice may have been larger. */
  readonly isBalance?: boolean;
  /** Why its reader held it. */
  readonly doubt?: string;
  /** The printed names, which tell claims apart while a party is unidentified. */
  readonly names?: string;
  readonly refused?: boolean;
  readonly decision?: DocumentDecision;
  /** Some of it was paid or settled. */
  readonly isUsed?: boolean;
  /** Nothing of it is open any more. */
  readonly isClosed?: boolean;
}

/** Whether the rules have a say on a screened document. A list's paid row is a claim that nothing is open. */
export function makesClaim({ kind, number, refused, amount, seller, buyer }: Document, isListed = false): boolean {
  if (!number || kind === "error") return false;
  if (kind !== "no-debt" || refused) return true;
  return isListed && amount === 0n && Boolean(seller?.id && buyer?.id);
}

export function claimOf(document: Document, resolve: CompanyResolver): Claim {
  const { source, place, issueDate, transmission, numberedByDay, reportedBy, refused } = document;
  const [seller, buyer] = [resolve(document.seller) ?? UNIDENTIFIED, resolve(document.buyer) ?? UNIDENTIFIED];
  const [number, currency, amount] = [document.number ?? "", document.currency ?? "", Number(document.amount ?? 0n)];
  const plain = { source, place, number, issueDate, currency, seller, buyer, amount };
  const corrects = amount < 0 && document.corrects?.length ? document.corrects : undefined;
  const isIdentified = seller !== UNIDENTIFIED && buyer !== UNIDENTIFIED;
  const isHeld = document.kind === "held" && !(document.awaitsAlias && isIdentified);
  if (isIdentified && !(isHeld || corrects || transmission || numberedByDay || reportedBy || refused)) return plain;
  const doubt = isHeld ? (document.reason ?? "") : undefined;
  const names = isIdentified ? undefined : `${document.seller?.name}\0${document.buyer?.name}`;
  return { ...plain, corrects, transmission, numberedByDay, reportedBy, doubt, names, refused };
}

export function debtorOf({ amount, seller, buyer }: Pick<Claim, "amount" | "seller" | "buyer">): string {
  return amount < 0 ? seller : buyer;
}

export function creditorOf({ amount, seller, buyer }: Pick<Claim, "amount" | "seller" | "buyer">): string {
  return amount < 0 ? buyer : seller;
}

/** The company whose books the claim is from, if that is known. */
export function reporterOf(claim: Claim): string | null {
  return claim.reportedBy === undefined ? null : claim[claim.reportedBy];
}

export function runsTheSameWay(one: Claim, other: Claim): boolean {
  return debtorOf(one) === debtorOf(other) && creditorOf(one) === creditorOf(other) && one.currency === other.currency;
}

/** Whether the claim could be about the other's debt: for the same amount, or for a balance that is left of it. */
export function fitsWithin(claim: Claim, other: Claim): boolean {
  const [amount, whole] = [Math.abs(claim.amount), Math.abs(other.amount)];
  return runsTheSameWay(claim, other) && (amount === whole || (claim.isBalance === true && amount < whole));
}

/** Equal for two readings of one document. A balance may have fallen in between, so its amount is left out. */
export function signatureOf(claim: Claim): string {
  const { seller, buyer, names, number, issueDate, currency, amount, isBalance, corrects, transmission } = claim;
  return [
    ...[seller, buyer, names, number, issueDate, currency, transmission, claim.reportedBy],
    isBalance ? `balance ${amount < 0}` : amount,
    corrects?.map((reference) => `${reference.number}\0${reference.issueDate}`).join("\0"),
    ...[claim.doubt !== undefined, claim.refused === true, claim.numberedByDay === true],
  ].join("\0");
}
