/** What keeps an invoice out of the clearing whatever is left of its amount. */
export type InvoiceMark = "disputed" | "cancelled" | "refused" | "replaced";

export type InvoiceStatus = "open" | "settled" | "paid" | "credited" | InvoiceMark;
