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
  /** Seller and buyer must both report it, with the same open amount. */
  readonly matchedOnly?: boolean;
  /** Only for proposals of the first release, whose runs took invoices with an undecided conflict. */
  readonly evenInConflict?: boolean;
  readonly excludedInvoiceIds?: ArrayLike<number>;
}
