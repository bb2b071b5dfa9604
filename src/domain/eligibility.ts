/** Which open invoices may be cleared. Bounds are inclusive, and an invoice with no date fails any bound on that date. */
export interface Eligibility {
  /** Dates are `YYYY-MM-DD`. */
  readonly issuedFrom?: string;
  readonly issuedUntil?: string;
  readonly dueFrom?: string;
  readonly dueUntil?: string;
  /** Bounds on the open amount, in minor units. */
  readonly minAmount?: bigint;
  readonly maxAmount?: bigint;
  /** Both debtor and creditor must be members. */
  readonly membersOnly?: boolean;
  readonly excludedInvoiceIds?: ArrayLike<number>;
}
