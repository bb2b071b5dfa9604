import type { TableOptions } from "./table-options.js";

/** How e-invoices are read. */
export interface InvoiceOptions {
  /** Invoices payable by cash, card, direct debit or RiBa make no debt, instead of earning a warning. */
  readonly excludeCollected?: boolean;
}

export interface ReadOptions extends TableOptions, InvoiceOptions {}
