import type { Document, InvoiceReference } from "../../domain/document.js";

/** A document as the ledger keeps it. */
export interface StoredDocument {
  readonly source: string;
  readonly place: string | null;
  readonly number: string | null;
  readonly seller: string | null;
  readonly seller_name: string | null;
  readonly buyer: string | null;
  readonly buyer_name: string | null;
  readonly currency: string | null;
  readonly amount: bigint | null;
  readonly issue_date: string | null;
  readonly due_date: string | null;
  readonly warning: string | null;
  readonly transmission: string | null;
  readonly corrects: InvoiceReference[] | null;
}

export function heldDocumentOf(row: StoredDocument): Document {
  return {
    source: row.source,
    place: row.place,
    kind: "held",
    number: row.number,
    issueDate: row.issue_date,
    dueDate: row.due_date,
    currency: row.currency,
    seller: { id: row.seller, name: row.seller_name },
    buyer: { id: row.buyer, name: row.buyer_name },
    amount: row.amount,
    reason: null,
    warnings: row.warning === null ? undefined : [row.warning],
    corrects: row.corrects ?? undefined,
    transmission: row.transmission ?? undefined,
  };
}
