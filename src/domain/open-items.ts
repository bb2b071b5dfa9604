import type { Side } from "./document.js";

/** Makes an ingest an open-items list: all that its exporter had open on one day. */
export interface ListTerms {
  readonly asOf: string;
  /** Whose books they are, where the user said so. Otherwise the rows tell. */
  readonly owners: readonly { readonly company: string; readonly side: Side }[];
  /** The only companies whose list it can be, where a member sent it. */
  readonly senders?: readonly string[];
  /** Takes a list that closes most of a company's invoices. */
  readonly force: boolean;
  /** A table whose rows do not add up to the total that it prints. */
  readonly unbalanced?: string;
}

/** `still_listed` is an invoice of which the list shows more than the ledger has open, such as one that was settled. */
export const DIFFERENCE_KINDS = ["new", "lowered", "closed", "raised", "still_listed"] as const;
export type DifferenceKind = (typeof DIFFERENCE_KINDS)[number];

/** Amounts are plain decimals. */
export interface ListDifference {
  readonly kind: DifferenceKind;
  readonly invoice_id: number;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
  readonly currency: string;
  readonly listed: string | null;
  readonly open_before: string | null;
  readonly open_after: string;
  readonly settled: string;
}

export interface ListDifferences {
  readonly asOf: string;
  readonly companies: readonly string[];
  readonly counts: Readonly<Record<DifferenceKind | "unchanged", number>>;
  /** The first of them, new invoices last. */
  readonly differences: readonly ListDifference[];
}
