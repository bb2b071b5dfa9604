import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { type Claim, claimOf } from "../../domain/admission/claim.js";
import type { InvoiceReference, Side } from "../../domain/document.js";

/** What a document says, as it was read. The tables `staged` and `set_aside` both have these columns. */
export interface StoredDocument {
  readonly source: string;
  readonly place: string | null;
  readonly number: string;
  readonly seller: string | null;
  readonly seller_name: string | null;
  readonly buyer: string | null;
  readonly buyer_name: string | null;
  readonly currency: string | null;
  readonly amount: number | null;
  readonly issue_date: string | null;
  readonly due_date: string | null;
  readonly warning: string | null;
  readonly transmission: string | null;
  readonly corrects: InvoiceReference[] | null;
  readonly numbered_by_day: boolean | null;
  readonly reported_by: Side | null;
  readonly is_balance: boolean | null;
  readonly doubt: string | null;
  readonly awaits_alias: boolean | null;
  readonly refused: boolean | null;
}

const COLUMN_TYPES: Record<keyof StoredDocument, string> = {
  source: "text",
  place: "text",
  number: 'text collate "C"',
  seller: 'text collate "C"',
  seller_name: "text",
  buyer: 'text collate "C"',
  buyer_name: "text",
  currency: 'text collate "C"',
  amount: "bigint",
  issue_date: "date",
  due_date: "date",
  warning: "text",
  transmission: 'text collate "C"',
  corrects: "jsonb",
  numbered_by_day: "boolean",
  reported_by: "text",
  is_balance: "boolean",
  doubt: "text",
  awaits_alias: "boolean",
  refused: "boolean",
};

export const DOCUMENT_COLUMNS = Object.keys(COLUMN_TYPES).join(", ");
export const DOCUMENT_COLUMN_TYPES = Object.entries(COLUMN_TYPES)
  .map((column) => column.join(" "))
  .join(", ");

export function storedClaim(row: StoredDocument, resolve: CompanyResolver): Claim {
  const claim = claimOf(
    {
      ...{ source: row.source, place: row.place, number: row.number, currency: row.currency },
      ...{ issueDate: row.issue_date, dueDate: row.due_date, amount: BigInt(row.amount ?? 0) },
      kind: row.doubt === null ? "debt" : "held",
      reason: row.doubt,
      seller: { id: row.seller, name: row.seller_name },
      buyer: { id: row.buyer, name: row.buyer_name },
      corrects: row.corrects ?? undefined,
      transmission: row.transmission ?? undefined,
      numberedByDay: row.numbered_by_day ?? undefined,
      reportedBy: row.reported_by ?? undefined,
      awaitsAlias: row.awaits_alias ?? undefined,
      refused: row.refused ?? undefined,
    },
    resolve,
  );
  return row.is_balance ? { ...claim, isBalance: true } : claim;
}

/** Whether an alias stands between what was read and the claim. */
export function isAliased(claim: Claim, row: StoredDocument): boolean {
  return claim.seller !== (row.seller ?? "") || claim.buyer !== (row.buyer ?? "");
}
