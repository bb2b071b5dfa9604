/** What can need a person, the most urgent first. */
export const ATTENTION_KINDS = [
  "settled_and_paid",
  "stranded_money",
  "outdated_proposal",
  "failed_feed",
  "rejected_file",
  "rejected_row",
  "conflicting_document",
  "held_document",
  "conflicting_payment",
  "unmatched_payment",
  "overpayment",
] as const;
export type AttentionKind = (typeof ATTENTION_KINDS)[number];

/** The others keep debts out of the clearing until they are decided, so they cannot merely be hidden. */
export const DISMISSIBLE_KINDS = ATTENTION_KINDS.filter(
  (kind) => kind !== "outdated_proposal" && kind !== "conflicting_document" && kind !== "held_document",
);

export interface AttentionItem {
  /** Of the document, payment, invoice, feed or proposal. */
  readonly id: number;
  readonly detail: string;
  readonly currency: string | null;
  /** A decimal in major units. */
  readonly amount: string | null;
}

export interface Attention {
  readonly kind: AttentionKind;
  readonly count: number;
  /** The oldest few. */
  readonly items: readonly AttentionItem[];
}
