import { NOTHING_LEFT } from "../../domain/admission/screen-document.js";
import { type Document, emptyDocument, type InvoiceReference, type Party } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import type { XmlElement } from "../xml/element.js";

/** A reason why a document is not simply the debt or credit that its amount says. */
export interface DebtObjection {
  readonly kind: "no-debt" | "held";
  readonly reason: string;
  /** Set when the amount is what is in doubt, so that a zero settles nothing. */
  readonly doubtsAmount?: boolean;
}

export interface PrintedParty extends Party {
  /** A second official number, which can show that two parties with one id are not one company. */
  readonly registration: string | null;
}

/** What a format found in one invoice. */
export interface ParsedInvoice {
  readonly number: string;
  readonly issueDate: string;
  readonly dueDate: string | null;
  readonly currency: string;
  readonly seller: PrintedParty;
  readonly buyer: PrintedParty;
  readonly amount: bigint | null;
  readonly verdicts: readonly (DebtObjection | null)[];
  readonly warnings: readonly string[];
  readonly corrects: readonly InvoiceReference[];
}

export function noDebt(reason: string): DebtObjection {
  return { kind: "no-debt", reason };
}

export function held(reason: string): DebtObjection {
  return { kind: "held", reason };
}

export function heldForAmount(reason: string): DebtObjection {
  return { kind: "held", reason, doubtsAmount: true };
}

/** Applies the rules common to all e-invoices. `no-debt` outranks `held`: there is then nothing to decide. */
export function invoiceDocument(source: string, place: string | null, invoice: ParsedInvoice): Document {
  const { number, issueDate, dueDate, currency, seller, buyer, amount, warnings, corrects } = invoice;
  const unidentified = missingIdVerdict(seller, buyer);
  const verdicts = [...invoice.verdicts, samePartyVerdict(seller, buyer), unidentified].filter(
    (found) => found !== null,
  );
  if (amount === 0n && !verdicts.some(({ doubtsAmount }) => doubtsAmount)) {
    verdicts.push(noDebt(NOTHING_LEFT));
  }
  const decisive = verdicts.find(({ kind }) => kind === "no-debt");
  const isCredit = amount !== null && amount < 0n;
  const onlyUnidentified = verdicts.length === 1 && verdicts[0] === unidentified;
  return {
    source,
    place,
    kind: (decisive ?? verdicts[0])?.kind ?? (isCredit ? "credit" : "debt"),
    number,
    issueDate,
    dueDate,
    currency,
    seller: { id: seller.id, name: seller.name },
    buyer: { id: buyer.id, name: buyer.name },
    amount,
    reason: decisive?.reason ?? (verdicts.map(({ reason }) => reason).join("; ") || null),
    ...(warnings.length > 0 && { warnings }),
    ...(isCredit && corrects.length > 0 && { corrects }),
    ...(onlyUnidentified && [seller, buyer].every(({ id, name }) => id ?? name) && { awaitsAlias: true }),
  };
}

/** A document for each invoice of a file, at a place such as `body 2`. A bad one does not stop the others. */
export function lotDocuments(
  source: string,
  noun: string,
  invoices: readonly XmlElement[],
  read: (invoice: XmlElement, place: string | null) => Document,
): Document[] {
  return invoices.map((invoice, index) => {
    const place = invoices.length > 1 ? `${noun} ${index + 1}` : null;
    try {
      return read(invoice, place);
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
      return { ...emptyDocument(source, "error", error.message), place };
    }
  });
}

function samePartyVerdict(seller: PrintedParty, buyer: PrintedParty): DebtObjection | null {
  if (seller.id === null || seller.id !== buyer.id) return null;
  if (seller.registration !== null && buyer.registration !== null && seller.registration !== buyer.registration) {
    return held(`the seller and the buyer share the id ${seller.id} but are registered as two companies`);
  }
  return noDebt("the seller and the buyer are the same company");
}

function missingIdVerdict(seller: Party, buyer: Party): DebtObjection | null {
  const missing = Object.entries({ seller, buyer })
    .filter(([, { id }]) => id === null)
    .map(([role, { name }]) => (name === null ? `the ${role}` : `the ${role} ${JSON.stringify(name)}`));
  return missing.length === 0 ? null : held(`no usable id for ${missing.join(" or ")}`);
}
