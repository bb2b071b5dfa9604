export const AGREEMENTS = ["different", "seller_only", "buyer_only", "matched", "no_side"] as const;
export type Agreement = (typeof AGREEMENTS)[number];

/** A row of `setoff.reconciliation`. Amounts are plain decimals. */
export interface Comparison {
  readonly invoice_id: number;
  readonly status: Agreement;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
  readonly currency: string;
  readonly issue_date: string | null;
  readonly is_credit_note: boolean;
  readonly seller_amount: string | null;
  readonly buyer_amount: string | null;
  readonly open_amount: string;
  readonly likely_pair_id: number | null;
  readonly likely_pair_number: string | null;
}

export interface Reconciliation {
  readonly totals: readonly { status: Agreement; currency: string; invoices: number; open_amount: string }[];
  /** Those that need a person first. Invoices of no known side are only counted. */
  readonly invoices: readonly Comparison[];
}
