export type DocumentKind = "debt" | "credit" | "no-debt" | "held" | "error";

export type Side = "seller" | "buyer";

export interface Party {
  /** The company's id in its one canonical spelling; null when the document gives only a name. */
  readonly id: string | null;
  readonly name: string | null;
}

/** The invoice that a credit note says it corrects. */
export interface InvoiceReference {
  readonly number: string;
  readonly issueDate: string | null;
}

/** What Italy's exchange system said of a file that was sent through it. */
export interface Notice {
  readonly transmission: string;
  /** The one invoice of the file that it is about; null for all of them. */
  readonly number: string | null;
  /** The system's own id, which tells apart two sendings under one file name. */
  readonly sendingId: string | null;
  /** `name-taken` is a rejection because a file of that name had been sent before. */
  readonly says: "submitted" | "accepted" | "refused" | "name-taken";
}

/** What a company said of an invoice, in a Peppol invoice response or a French status message. */
export interface InvoiceResponse extends InvoiceReference {
  /** Whether it cites a credit note; null when it does not say. */
  readonly isCredit: boolean | null;
  /** Every id that the message gives each party. */
  readonly sellerIds: readonly string[];
  readonly buyerIds: readonly string[];
  /** Null when it is from neither party, or does not say. */
  readonly sender: Side | null;
  readonly says: "accepted" | "queried" | "refused" | "paid";
  /** The message's own day, and its time if it has one, as text that sorts. */
  readonly saidAt: string | null;
}

/** What every format yields: one invoice, table row or unreadable entry, with what it would become. */
export interface Document {
  /** The file, with `!/` before each archive member. */
  readonly source: string;
  /** Where in the source, such as `line 12` or `body 2`; null for the whole of it. */
  readonly place: string | null;
  readonly kind: DocumentKind;
  readonly number: string | null;
  /** Dates are `YYYY-MM-DD` text, which no time zone can shift. */
  readonly issueDate: string | null;
  readonly dueDate: string | null;
  readonly currency: string | null;
  readonly seller: Party | null;
  readonly buyer: Party | null;
  /** What the buyer still owes the seller in minor units, negative for a credit. Zero on a paid or void row. */
  readonly amount: bigint | null;
  /** The invoice's full amount, with the same sign, where a table gives both and they differ. */
  readonly originalAmount?: bigint;
  /** Only of a table read `asIssued`: the row is paid, wholly or in part. It is the day, or null if that is not given. */
  readonly paidOn?: string | null;
  /** Whose books the row is from: the party on that side exported it. Absent when unknown. */
  readonly reportedBy?: Side;
  /** Why it is held, makes no debt or is an error. */
  readonly reason: string | null;
  readonly warnings?: readonly string[];
  readonly corrects?: readonly InvoiceReference[];
  /** Set when only a missing party id holds it, so that an alias for the name is enough to release it. */
  readonly awaitsAlias?: boolean;
  /** Set when the exchange system refused this invoice: it makes no debt, even if it was read earlier as one. */
  readonly refused?: boolean;
  /** FatturaPA only: the name of its file without extensions, which is how the exchange system's notices cite it. */
  readonly transmission?: string;
  /** FatturaPA's `Art73`: the seller may use this number again within the year. */
  readonly numberedByDay?: boolean;
  /** Set on a receipt or rejection, which is itself `no-debt`, or on an invoice whose provider knows its state. */
  readonly notice?: Notice;
  /** Set on a status message, which is itself `no-debt`. */
  readonly response?: InvoiceResponse;
}

/** The outcome of an entry that is no invoice, or could not be read as one. */
export function emptyDocument(source: string, kind: DocumentKind, reason: string): Document {
  return {
    source,
    place: null,
    kind,
    number: null,
    issueDate: null,
    dueDate: null,
    currency: null,
    seller: null,
    buyer: null,
    amount: null,
    reason,
  };
}
