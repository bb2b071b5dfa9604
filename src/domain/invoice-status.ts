/** What keeps an invoice out of the clearing whatever is left of its amount. */
export type InvoiceMark = "disputed" | "cancelled" | "refused" | "replaced" | "undone";

export type InvoiceStatus = "open" | "settled" | "paid" | "credited" | InvoiceMark;

/** A request to dispute, cancel or reopen invoices. */
export interface InvoiceMarking {
  /** Their numbers, or with `byId` their ledger ids. */
  readonly invoices: readonly string[];
  readonly byId: boolean;
  readonly creditor: string | null;
  /** Null reopens them. */
  readonly mark: "disputed" | "cancelled" | null;
  readonly reason: string | null;
}

/** An invoice after a marking, as `setoff.invoices` shows it. */
export interface MarkedInvoice {
  readonly id: number;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
  readonly currency: string;
  readonly open_amount: string;
  readonly status: InvoiceStatus;
  readonly changed: boolean;
}
