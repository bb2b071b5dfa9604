import type { DebtHistory, Payment } from "../../domain/admission/balances.js";
import { reporterOf } from "../../domain/admission/claim.js";
import type { LatestListedBalance } from "../../domain/admission/listed-balances.js";
import { addTo } from "../../domain/multimap.js";
import { integers, jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import type { StoredClaim, StoredInvoice } from "./family.js";

export interface StoredPayment extends Payment {
  readonly id: number;
  readonly invoiceId: number;
  /** Equal for two reports of one payment. */
  readonly identity: string;
  /** The amount again, in minor units, since a mistaken one may be too large for a number. */
  readonly exact: string;
  readonly currency: string;
  readonly status: string;
  readonly applied: number;
}

export interface ListingRow {
  readonly listId: number;
  readonly documentId: number;
  readonly asOf: string;
  readonly open: number | null;
  readonly isOmitted: boolean;
  readonly settledThen: number | null;
}

/** The payments and listings of a family, by invoice row and by document. */
export interface Events {
  readonly payments: ReadonlyMap<number, readonly StoredPayment[]>;
  readonly listings: ReadonlyMap<number, readonly ListingRow[]>;
}

export interface StoredHistory extends DebtHistory {
  /** Each payment once. */
  readonly payments: readonly StoredPayment[];
  /** Further reports of those payments, each with the first. */
  readonly repeats: ReadonlyMap<StoredPayment, StoredPayment>;
}

export async function loadEvents(tx: Database, claims: readonly StoredClaim[]): Promise<Events> {
  const paidIds = claims.flatMap(({ rows }) => rows.filter((row) => row.has_payments).map(({ id }) => id));
  const listedIds = claims.flatMap(({ document }) => (document?.is_balance ? document.id : []));
  const paid = sql<StoredPayment>`
    select id, invoice_id as "invoiceId", encode(identity, 'base64') as identity, batch_id as "batchId",
      paid_on as "paidOn", currency, status, minor as amount, minor::text as exact,
      round(applied / major_units(1, currency)) as applied
    from payments, round(amount / major_units(1, currency)) as minor where invoice_id = any (${integers(paidIds)})`;
  const listed = sql<ListingRow>`
    select list_id as "listId", document_id as "documentId", as_of as "asOf", open_amount as open,
      is_omitted as "isOmitted", settled_then as "settledThen"
    from listings join live_lists on live_lists.id = list_id where document_id = any (${integers(listedIds)})`;
  const [payments, listings] = [new Map<number, StoredPayment[]>(), new Map<number, ListingRow[]>()];
  if (paidIds.length > 0) for (const row of await jsonRows(tx, paid)) addTo(payments, row.invoiceId, row);
  if (listedIds.length > 0) for (const row of await jsonRows(tx, listed)) addTo(listings, row.documentId, row);
  return { payments, listings };
}

/** What proposals settled of the row itself. */
export function ownSettled({ settled, carried }: StoredInvoice): number {
  return settled - carried;
}

/** All that happened to these rows, and that the lists say of these claims. */
export function historyOf(
  rows: readonly StoredInvoice[],
  claims: readonly StoredClaim[],
  events: Events,
  isCancelled: boolean,
): StoredHistory {
  const settled = rows.reduce((sum, row) => sum + ownSettled(row), 0);
  const batchId = claims.reduce((first, { read }) => Math.min(first, read.batch_id), Infinity);
  const reports = rows.flatMap(({ id }) => events.payments.get(id) ?? []);
  const listed = listedBalances(claims, events, settled);
  const amountAsOf = listed.length > 0 && reports.length > 0 ? dayOfAmount(claims, events) : undefined;
  return { settled, batchId, isCancelled, ...withoutRepeats(reports), listed, amountAsOf };
}

function dayOfAmount(claims: readonly StoredClaim[], events: Events): string | undefined {
  if (claims.some(({ isBalance }) => !isBalance)) return undefined;
  const amount = Math.max(...claims.map((claim) => Math.abs(claim.amount)));
  const listings = claims.flatMap(({ document }) => (document && events.listings.get(document.id)) ?? []);
  return listings.flatMap(({ open, asOf }) => (open === amount ? asOf : [])).sort()[0];
}

function withoutRepeats(reports: readonly StoredPayment[]): Pick<StoredHistory, "payments" | "repeats"> {
  const isRepeat = ({ status }: StoredPayment): number => Number(status !== "applied" && status !== "overpaid");
  const firsts = new Map<string, StoredPayment>();
  const repeats = new Map<StoredPayment, StoredPayment>();
  for (const report of reports.toSorted((one, other) => isRepeat(one) - isRepeat(other) || one.id - other.id)) {
    const first = firsts.get(report.identity);
    if (first) repeats.set(report, first);
    else firsts.set(report.identity, report);
  }
  return { payments: [...firsts.values()].sort((one, other) => one.id - other.id), repeats };
}

/** The figures of each reporter's lists. A list leaves a debt out only if it has none of its documents. */
function listedBalances(claims: readonly StoredClaim[], events: Events, settled: number): LatestListedBalance[] {
  const byReporter = new Map<string, ListingRow[]>();
  for (const claim of claims) {
    const listings = (claim.document && events.listings.get(claim.document.id)) ?? [];
    for (const listing of listings) addTo(byReporter, reporterOf(claim) ?? "", listing);
  }
  return [...byReporter].flatMap(([reporter, listings]) => {
    const listIds = new Set(listings.map((listing) => listing.listId).sort((one, other) => one - other));
    const earlier = [...listIds].flatMap((listId) => {
      const ofList = listings.filter((listing) => listing.listId === listId);
      const present = ofList.filter(({ isOmitted }) => !isOmitted);
      const figures = (present.length > 0 ? present : ofList).flatMap(({ open }) => open ?? []);
      const [{ asOf, settledThen }] = ofList;
      return figures.length > 0 ? { asOf, open: Math.max(...figures), settledThen: settledThen ?? settled } : [];
    });
    const latest = earlier.pop();
    return latest ? { ...latest, reporter, earlier } : [];
  });
}
