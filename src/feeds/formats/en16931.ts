import type { Document, InvoiceReference } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { firstDueDate, parseDate } from "../xml/values.js";
import { assignmentWarnings, factored } from "./assignment.js";
import { type Collection, collectedVerdict } from "./collected.js";
import { identifyParties, isSameParty, nameOf, type PartyFields } from "./en16931-party.js";
import { type DebtObjection, held, heldForAmount, invoiceDocument, noDebt } from "./invoice-document.js";

/** The terms of the European standard that decide a debt, as either of its two syntaxes prints them. */
export interface EuropeanInvoice {
  /** Which national or sector rules it follows. */
  readonly specification: string | null;
  /** From UNTDID 1001. */
  readonly typeCode: string;
  readonly hasCreditNoteRoot: boolean;
  readonly number: string;
  readonly issueDate: string;
  readonly dueDates: readonly (string | null)[];
  readonly currency: string;
  readonly amountDue: bigint;
  readonly seller: PartyFields;
  readonly buyer: PartyFields;
  readonly payee: PartyFields | null;
  readonly accountNames: readonly (string | null)[];
  readonly notes: readonly XmlElement[];
  /** From UNTDID 4461. */
  readonly paymentMeans: readonly (string | null)[];
  readonly references: readonly { number: string | null; issueDate: string | null }[];
}

const CREDIT_CODES = new Set("81 83 261 262 296 308 381 396 420 458 502 503 532".split(" "));
const INVOICE_CODES = new Set(
  `71 80 82 84 102 202 203 204 211 218 219 295 326 331 380 382 383 385 386 387 388 389 390 394 395 456 457 500 527
   553 575 623 633 780 817 870 875 876 877 935`.split(/\s+/),
);
const CORRECTED = heldForAmount("a corrected invoice may print the full amount or only the difference");
const NEGATIVE_CREDIT = heldForAmount(
  "a credit note with a negative total is a debt by the standard, but many issuers mean a credit",
);
const FACTORED = held("it is factored, so the money is owed to the factor");
const VERDICTS = new Map<string, DebtObjection>([
  ["130", noDebt("an invoicing data sheet (130) is not a request for payment")],
  ["325", noDebt("a pro forma invoice (325) is not a request for payment")],
  ["751", held("type 751 is information for accounting, which may or may not be an invoice")],
  ...["384", "471", "472", "473"].map((code) => [code, withCode(CORRECTED, code)] as const),
  ...["393", "501"].map((code) => [code, withCode(FACTORED, code)] as const),
]);
const COLLECTIONS = new Map<string | null, Collection>([
  ["10", "cash"],
  ["48", "card"],
  ["54", "card"],
  ["55", "card"],
  ["49", "direct debit"],
  ["59", "direct debit"],
]);

export function europeanDocument(source: string, invoice: EuropeanInvoice, options: InvoiceOptions): Document {
  const { typeCode, number, issueDate, currency, amountDue } = invoice;
  const isCreditNote = invoice.hasCreditNoteRoot || isCreditCode(typeCode);
  const warnings = assignmentWarnings(invoice.seller.names, invoice.accountNames, invoice.notes);
  const collection = invoice.paymentMeans.map((code) => COLLECTIONS.get(code)).find(Boolean);
  const collected = collectedVerdict(collection, amountDue, options, warnings);
  return invoiceDocument(source, null, {
    number,
    issueDate,
    dueDate: firstDueDate(invoice.dueDates, warnings),
    currency,
    ...identifyParties(invoice.seller, invoice.buyer),
    amount: isCreditNote ? -amountDue : amountDue,
    verdicts: [
      typeVerdict(typeCode, isCreditNote),
      nationalVerdict(invoice),
      isCreditNote && amountDue < 0n ? NEGATIVE_CREDIT : null,
      payeeVerdict(invoice),
      collected,
    ],
    warnings,
    corrects: invoice.references.flatMap(({ number, issueDate }): InvoiceReference[] =>
      number === null ? [] : [{ number, issueDate: parseDate(issueDate) }],
    ),
  });
}

export function isCreditCode(typeCode: string): boolean {
  return CREDIT_CODES.has(typeCode);
}

/** Some countries use an invoice's form for what asks for no new money. */
function nationalVerdict({ specification, typeCode }: EuropeanInvoice): DebtObjection | null {
  if (/:reminder:/i.test(specification ?? ""))
    return noDebt("a reminder repeats an invoice, and is no debt of its own");
  const isSerbianAdvance = typeCode === "386" && specification?.includes("mfin.gov.rs");
  return isSerbianAdvance ? noDebt("a Serbian advance invoice (386) records money that was received") : null;
}

function withCode(verdict: DebtObjection, code: string): DebtObjection {
  return { ...verdict, reason: `${verdict.reason} (type ${code})` };
}

function typeVerdict(code: string, isCreditNote: boolean): DebtObjection | null {
  return (
    VERDICTS.get(code) ??
    (isCreditNote || INVOICE_CODES.has(code) ? null : held(`the document type ${code} is unknown`))
  );
}

function payeeVerdict({ payee, seller }: EuropeanInvoice): DebtObjection | null {
  if (payee === null || isSameParty(payee, seller)) return null;
  return factored(`the payee, ${nameOf(payee) ?? "unnamed"}, is not the seller`);
}
