import { NOTHING_LEFT } from "../../../domain/admission/screen-document.js";
import { isPlaceholderId } from "../../../domain/company-id.js";
import { type Document, type DocumentKind, emptyDocument, type Party } from "../../../domain/document.js";
import { type InvoiceRow, type OtherRow, UNAPPLIED_PAYMENT } from "./invoice-rows.js";
import { abs } from "./money.js";
import type { Parties } from "./parties.js";
import { looksLikeCreditNumber } from "./signs.js";
import { NO_WORDS } from "./words.js";

type Draft = { -readonly [Key in keyof Document]: Document[Key] };

const UNSIGNED_CREDIT = "its number is like a credit note's, but nothing else says so, and it was read as a debt";

export function otherDocument(source: string, row: OtherRow): Document {
  const { place, number = null, parties, currency = null } = row;
  if (row.isAside) return { ...emptyDocument(source, "no-debt", `the row is ${row.error}`), place };
  const { seller = null, buyer = null, reportedBy } = parties ?? {};
  const document = {
    ...emptyDocument(source, row.isHeld ? "held" : "error", row.error),
    place,
    number,
    currency,
    seller,
    buyer,
  };
  return reportedBy === undefined ? document : { ...document, reportedBy };
}

/** `isReversed` where the table keeps its invoices negative. */
export function rowDocument(source: string, row: InvoiceRow, isReversed: boolean): Document {
  const { money, words, values, parties } = row;
  const isTurned = words.type === "credit" ? (money.open || money.original) > 0n : isReversed;
  const amount = isTurned ? -money.open : money.open;
  const document: Draft = {
    source,
    place: row.place,
    kind: amount < 0n ? "credit" : "debt",
    number: row.number,
    issueDate: values.issue_date,
    dueDate: values.due_date,
    currency: money.currency,
    seller: parties.seller,
    buyer: parties.buyer,
    amount,
    reason: null,
  };
  const isOrdinary = words === NO_WORDS && row.hold === undefined && amount !== 0n;
  if (!isOrdinary || hasDoubtfulParty(parties)) applyVerdict(document, row);
  const original = isTurned ? -money.original : money.original;
  if (words.type !== "payment" && original !== document.amount) document.originalAmount = original;
  if (row.paidOn !== undefined) document.paidOn = row.paidOn;
  if (parties.reportedBy !== undefined) document.reportedBy = parties.reportedBy;
  const mayBeCredit = !row.layout.isPlain && document.kind === "debt" && words.type === undefined && !isReversed;
  const warning = row.warning ?? (mayBeCredit && looksLikeCreditNumber(row.number) ? UNSIGNED_CREDIT : undefined);
  if (warning !== undefined) document.warnings = [warning];
  if (values.corrects !== null && amount < 0n) document.corrects = [{ number: values.corrects, issueDate: null }];
  return document;
}

function hasDoubtfulParty({ seller, buyer }: Parties): boolean {
  return seller?.id === buyer?.id || isPlaceholder(seller) || isPlaceholder(buyer);
}

function applyVerdict(document: Draft, { money, words, hold, layout, parties, values }: InvoiceRow): void {
  const isSameCompany = parties.seller?.id === parties.buyer?.id;
  const hasOpenAmount = (layout.byField.open ?? layout.byField.local_open ?? layout.byField.paid) !== undefined;
  const isSettled = money.open === 0n && money.hold === undefined;
  if (words.type === "no-debt") decide(document, "no-debt", `${words.typeCell} is not a request for payment`);
  else if (words.type === "payment") {
    // It has no amount, so that a list of open items closes no invoice that happens to have its number.
    if (isSettled || words.void || words.paid)
      decide(document, "no-debt", "the row is a payment that is applied", null);
    else decide(document, "held", `${words.typeCell} ${UNAPPLIED_PAYMENT}`, -abs(money.open));
  } else if (parties.hold !== undefined) decide(document, "held", parties.hold);
  else if (words.void) decide(document, "no-debt", `it is void (${words.void})`, 0n);
  else if (isSettled && !isSameCompany) {
    decide(document, "no-debt", money.original === 0n ? "the amount is zero" : NOTHING_LEFT);
  } else if (words.paid && layout.byField.open !== undefined && !isSameCompany) {
    decide(document, "held", `${words.paid} says that it is paid, yet an amount is open`);
  } else if (words.paid) decide(document, "no-debt", `it is paid (${words.paid})`, 0n);
  else if (hold !== undefined) decide(document, "held", hold);
  else if (words.partial && (!hasOpenAmount || (money.open === money.original && values.amount))) {
    decide(document, "held", `${words.partial} says that a part is paid, but not how much`);
  } else if (isPlaceholder(parties.seller) || isPlaceholder(parties.buyer)) holdForAlias(document);
  else if (isSameCompany) decide(document, "no-debt", "the seller and the buyer are the same company");
}

function decide(document: Draft, kind: DocumentKind, reason: string, amount = document.amount): void {
  document.kind = kind;
  document.reason = reason;
  document.amount = amount;
}

function isPlaceholder(party: Party | null): boolean {
  return party?.id != null && isPlaceholderId(party.id);
}

function holdForAlias(document: Draft): void {
  const placeholder = [document.seller, document.buyer].find(isPlaceholder)?.id;
  for (const side of ["seller", "buyer"] as const) {
    if (isPlaceholder(document[side])) document[side] = { id: null, name: document[side]?.name ?? null };
  }
  decide(document, "held", `${placeholder} is a placeholder, not one company's id`);
  document.awaitsAlias = [document.seller, document.buyer].every((party) => party?.id ?? party?.name);
}
