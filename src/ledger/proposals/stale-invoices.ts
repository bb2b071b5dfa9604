import type { Eligibility } from "../../domain/eligibility.js";
import type { InvoiceStatus } from "../../domain/invoice-status.js";
import type { NamedInvoice, StoredProposal } from "../../domain/stored-proposal.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { isEligible } from "../open-invoices/eligible.js";

export interface StaleInvoice extends NamedInvoice {
  /** What happened to it, such as `disputed` or `paid in part`. */
  readonly reason: string;
}

export interface StaleInvoices {
  readonly count: number;
  /** The first of them. */
  readonly invoices: StaleInvoice[];
}

interface StaleRow extends NamedInvoice {
  readonly count: number;
  readonly status: InvoiceStatus;
  readonly lowered: bigint;
  readonly paid: bigint;
  readonly credited: bigint;
  readonly settled: bigint;
  readonly eligible: boolean;
  readonly contested: boolean;
  readonly nonMembers: string[] | null;
}

const NAMED_MAX = 50;

/**
 * The proposal's invoices that are no longer as its run saw them, are no longer eligible, or are reserved by one of
 * the `published`.
 */
export async function staleInvoices(
  tx: Database,
  { id, currencies, rates }: StoredProposal,
  published: readonly number[],
  eligibilityIn: (currency: string) => Eligibility,
): Promise<StaleInvoices> {
  const found: StaleInvoices[] = [];
  for (const currency of currencies)
    found.push(await staleIn(tx, id, rates && currency, published, eligibilityIn(currency)));
  const invoices = found.flatMap(({ invoices }) => invoices).slice(0, NAMED_MAX);
  return { count: found.reduce((sum, { count }) => sum + count, 0), invoices };
}

/** With a currency, only among the invoices in it. */
async function staleIn(
  tx: Database,
  proposalId: number,
  currency: string | null,
  published: readonly number[],
  eligibility: Eligibility,
): Promise<StaleInvoices> {
  const inCurrency =
    currency === null ? sql`` : sql`join invoices on invoices.id = invoice_id and currency = ${currency}`;
  const lines = sql`proposal_invoices line join invoices on invoices.id = invoice_id and proposal_id = ${proposalId}`;
  const reserved = sql`union (
    select invoice_id from proposal_invoices where proposal_id = ${proposalId}
    intersect select invoice_id from proposal_invoices where proposal_id = any (${published}::integer[]))`;
  const { rows } = await sql<StaleRow>`
    with stale as (
      select id as invoice_id from invoices join (
        select invoice_id as id, open_amount as was_open from proposal_invoices where proposal_id = ${proposalId}
      ) line using (id)
      where status <> 'open' or open_amount <> was_open or not ${isEligible(eligibility)}
      ${published.length > 0 ? reserved : sql``}
    ), named as (select invoice_id as id, count(*) over ()::integer as count from stale ${inCurrency} order by 1 limit ${NAMED_MAX})
    select count, invoice_id as "invoiceId", number, debtor, creditor, status, paid, credited, settled, contested,
      line.open_amount - invoices.open_amount as lowered,
      (select ${isEligible(eligibility)} from invoices where id = invoice_id) as eligible,
      (select json_agg(code order by code) from companies where id in (debtor_id, creditor_id) and not member) as "nonMembers"
    from ${lines} join named on named.id = invoice_id order by invoice_id`.execute(tx);
  const invoices = rows.map((row) => {
    const { invoiceId, number, debtor, creditor } = row;
    return { invoiceId, number, debtor, creditor, reason: reasonOf(row, eligibility) };
  });
  return { count: rows[0]?.count ?? 0, invoices };
}

function reasonOf(row: StaleRow, { membersOnly }: Eligibility): string {
  if (row.status !== "open") return row.status;
  if (row.contested && !row.eligible) return "in conflict with a later document";
  if (membersOnly && row.nonMembers) {
    return row.nonMembers.length === 1
      ? `${row.nonMembers[0]} is no longer a member`
      : "neither company is a member any longer";
  }
  if (row.lowered === 0n) return row.eligible ? "reserved by a published proposal" : "no longer eligible";
  if (row.lowered < 0n) return "more is open than was";
  const ways = (["paid", "credited", "settled"] as const).filter((way) => row[way] > 0n);
  return `${ways.join(" or ")} in part`;
}
