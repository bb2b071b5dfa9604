import { sql } from "kysely";
import type { InvoiceStatus } from "../../domain/invoice-status.js";
import type { NamedInvoice } from "../../domain/stored-proposal.js";
import type { Database } from "../ledger.js";

export interface StaleInvoice extends NamedInvoice {
  /** What happened to it, such as `disputed` or `paid in part`. */
  readonly reason: string;
}

interface StaleRow extends NamedInvoice {
  readonly count: number;
  readonly status: InvoiceStatus;
  readonly lowered: bigint;
  readonly paid: bigint;
  readonly credited: bigint;
  readonly settled: bigint;
}

const NAMED_MAX = 50;

/** The proposal's invoices that are no longer as its run saw them, or that one of the `published` has reserved. */
export async function staleInvoices(
  tx: Database,
  proposalId: number,
  published: readonly number[],
): Promise<{ count: number; invoices: StaleInvoice[] }> {
  const lines = sql`proposal_invoices line join invoices on invoices.id = invoice_id and proposal_id = ${proposalId}`;
  const reserved = sql`union (
    select invoice_id from proposal_invoices where proposal_id = ${proposalId}
    intersect select invoice_id from proposal_invoices where proposal_id = any (${published}::integer[]))`;
  const { rows } = await sql<StaleRow>`
    with stale as (
      select invoice_id from ${lines} where status <> 'open' or invoices.open_amount <> line.open_amount
      ${published.length > 0 ? reserved : sql``}
    ), named as (select invoice_id as id, count(*) over ()::integer as count from stale order by 1 limit ${NAMED_MAX})
    select count, invoice_id as "invoiceId", number, debtor, creditor, status, paid, credited, settled,
      line.open_amount - invoices.open_amount as lowered
    from ${lines} join named on named.id = invoice_id order by invoice_id`.execute(tx);
  const invoices = rows.map((row) => {
    const { invoiceId, number, debtor, creditor } = row;
    return { invoiceId, number, debtor, creditor, reason: reasonOf(row) };
  });
  return { count: rows[0]?.count ?? 0, invoices };
}

function reasonOf(row: StaleRow): string {
  if (row.status !== "open") return row.status;
  if (row.lowered === 0n) return "reserved by a published proposal";
  if (row.lowered < 0n) return "more is open than was";
  const ways = (["paid", "credited", "settled"] as const).filter((way) => row[way] > 0n);
  return `${ways.join(" or ")} in part`;
}
