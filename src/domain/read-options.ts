import type { InvoiceTableOptions } from "./table-options.js";
import type { TableListener } from "./table-reading.js";

/** How e-invoices are read. */
export interface InvoiceOptions {
  /** Invoices payable by cash, card, direct debit or RiBa make no debt, instead of earning a warning. */
  readonly excludeCollected?: boolean;
}

export interface ReadOptions extends InvoiceTableOptions, InvoiceOptions {}

/** The options as they are handed down to each file. */
export interface ReadContext extends ReadOptions {
  readonly onTable?: TableListener;
}
