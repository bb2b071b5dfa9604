import { isCurrency } from "../currency.js";
import { isIsoDate } from "../dates.js";
import { type Document, emptyDocument } from "../document.js";

export const SAME_COMPANY = "the seller and the buyer are the same company";
export const NOTHING_LEFT = "nothing is left to pay";
export const ZERO_AMOUNT = "the amount is zero";

/** Two of them fit one Postgres index entry, even at three bytes a character. */
const IDENTIFIER_CHARACTERS_MAX = 400;
const AMOUNT_MAX = BigInt(Number.MAX_SAFE_INTEGER);
/** Postgres stores no NUL, and half a surrogate pair would be stored as some other character. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function isDebt(document: Document): boolean {
  return document.kind === "debt" || document.kind === "credit";
}

/** The last check on a document from any source, so that no single one can fail a whole batch. */
export function screenDocument(document: Document): Document {
  const fault = faultInValues(document) ?? (isDebt(document) ? missingFromDebt(document) : null);
  if (fault !== null) return rejected(document, fault);
  if (!isDebt(document)) return document;
  if (document.seller?.id === document.buyer?.id) {
    return { ...document, kind: "no-debt", reason: SAME_COMPANY };
  }
  return document.amount === 0n ? { ...document, kind: "no-debt", reason: ZERO_AMOUNT } : document;
}

/** Free text with whatever Postgres cannot store replaced. */
export function storable<Text extends string | null>(text: Text): Text | string {
  return text !== null && UNSTORABLE.test(text) ? text.replace(new RegExp(UNSTORABLE, "gu"), "\ufffd") : text;
}

export function faultInIdentifier(what: string, text: string | null | undefined): string | null {
  if (!text) return null;
  if (text.length > IDENTIFIER_CHARACTERS_MAX) return `${what} is longer than ${IDENTIFIER_CHARACTERS_MAX} characters`;
  return UNSTORABLE.test(text) ? `${what} holds a NUL or a broken character` : null;
}

function faultInValues(document: Document): string | null {
  const { number, seller, buyer, currency, amount, issueDate, dueDate, transmission, notice, response } = document;
  if (currency !== null && !isCurrency(currency)) return `${JSON.stringify(currency)} is not an ISO 4217 currency code`;
  if (amount !== null && (amount > AMOUNT_MAX || amount < -AMOUNT_MAX)) return "the amount is 2^53 minor units or more";
  return (
    faultInIdentifier("the number", number) ??
    faultInIdentifier("the seller's id", seller?.id) ??
    faultInIdentifier("the buyer's id", buyer?.id) ??
    faultInIdentifier("the file name", transmission ?? notice?.transmission) ??
    faultInIdentifier("the refused number", notice?.number) ??
    faultInIdentifier("the sending's id", notice?.sendingId) ??
    (response &&
      [response.number, ...response.sellerIds, ...response.buyerIds]
        .map((text) => faultInIdentifier("a cited number or id", text))
        .find(Boolean)) ??
    document.corrects?.map((reference) => faultInDate(reference.issueDate)).find(Boolean) ??
    faultInDate(issueDate) ??
    faultInDate(dueDate)
  );
}

const checkedDates = new Set<string>();

function faultInDate(date: string | null): string | null {
  if (date === null || checkedDates.has(date)) return null;
  const exists = isIsoDate(date);
  if (!exists) return `${JSON.stringify(date)} is not a date`;
  checkedDates.add(date);
  return null;
}

/** What keeps a document from being a debt, or null when nothing does. */
function missingFromDebt({ number, seller, buyer, currency, amount }: Document): string | null {
  if (!number) return "it has no number";
  if (!seller?.id) return "the seller has no id";
  if (!buyer?.id) return "the buyer has no id";
  return currency === null || amount === null ? "it has no amount" : null;
}

function rejected({ source, place, number, kind, reason }: Document, fault: string): Document {
  return {
    ...emptyDocument(source, "error", kind === "error" ? (reason ?? fault) : fault),
    place,
    number: storable(number?.slice(0, IDENTIFIER_CHARACTERS_MAX) ?? null),
  };
}
