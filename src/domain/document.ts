export type DocumentKind = "debt" | "credit" | "no-debt" | "held" | "error";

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
  /** What the buyer owes the seller in minor units, negative for a credit. */
  readonly amount: bigint | null;
  /** Why it is held, makes no debt or is an error. */
  readonly reason: string | null;
  readonly warnings?: readonly string[];
  readonly corrects?: readonly InvoiceReference[];
  /** Set when only a missing party id holds it, so that an alias for the name is enough to release it. */
  readonly awaitsAlias?: boolean;
  /** Set when the exchange system refused this invoice: it makes no debt, even if it was read earlier as one. */
  readonly refused?: boolean;
}
