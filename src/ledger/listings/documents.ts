import { REASONS_FOR_MEMBERS } from "../../domain/admission/batch-summary.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import type { CompanyScope } from "../access/scope.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { ifGiven, keysOf, keysOfAny, readListPage } from "./pager.js";

/** A row of `setoff.documents`. */
export interface ListedDocument {
  readonly id: number;
  readonly outcome: keyof typeof REASONS_FOR_MEMBERS;
  readonly status: string | null;
  readonly reason: string;
  readonly source: string | null;
  readonly place: string | null;
  readonly number: string | null;
  readonly seller: string | null;
  readonly seller_name: string | null;
  readonly buyer: string | null;
  readonly buyer_name: string | null;
  readonly currency: string | null;
  readonly amount: string | null;
}

export interface DocumentFilter extends PageRequest {
  /** `all` includes those that were never for a person to decide. */
  readonly status: "pending" | "released" | "dismissed" | "all";
  readonly outcome?: ListedDocument["outcome"];
  readonly number?: string;
}

const IS_LISTED = sql`outcome not in ('added', 'duplicate') and not undone`;

/** The oldest first. A member gets neither a document's file nor its own reason, which may tell of other companies. */
export async function listDocuments(
  tx: Database,
  parties: CompanyScope | null,
  isMember: boolean,
  filter: DocumentFilter,
): Promise<ListPage<ListedDocument>> {
  const { status, outcome, number } = filter;
  const hasStatus = status === "all" ? undefined : sql`status = ${sql.lit(status)}`;
  const isWalked = parties === null && status === "pending";
  const page = await readListPage<ListedDocument>(
    tx,
    {
      rows: sql`
        select id, outcome, status, reason, source, place, number, seller, seller_name, buyer, buyer_name, currency, amount
        from setoff.documents`,
      keys: parties
        ? keysOfAny(sql`set_aside`, ["seller", "buyer"], sql`${parties.codes}::text[]`, IS_LISTED)
        : keysOf(sql`set_aside`, isWalked ? hasStatus : IS_LISTED),
      filters: [
        isWalked ? undefined : hasStatus,
        ifGiven(outcome, (wanted) => sql`outcome = ${wanted}`),
        ifGiven(number, (wanted) => sql`number = ${wanted}`),
      ],
    },
    filter,
  );
  if (!isMember) return page;
  const items = page.items.map((item) => ({
    ...item,
    reason: REASONS_FOR_MEMBERS[item.outcome],
    source: null,
    place: null,
  }));
  return { ...page, items };
}
