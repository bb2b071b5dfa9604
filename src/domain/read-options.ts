import type { InvoiceTableOptions } from "./table-options.js";
import type { TableListener } from "./table-reading.js";

/** How e-invoices are read. */
export interface InvoiceOptions {
  /** Invoices payable by cash, card, direct debit or RiBa make no debt, instead of earning a warning. */
  readonly excludeCollected?: boolean;
}

/** What a user can choose. */
export interface ReadOptions extends Omit<InvoiceTableOptions, "asIssued">, InvoiceOptions {}

/** The options as they are handed down to each file. */
export interface ReadContext extends InvoiceTableOptions, InvoiceOptions {
  readonly onTable?: TableListener;
}
