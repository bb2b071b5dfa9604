import type { InvoiceDifference, PositionDifference } from "../../domain/stored-proposal.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export async function invoiceDifferences(
  tx: Database,
  beforeId: number,
  afterId: number,
): Promise<InvoiceDifference[]> {
  const openIn = (id: number): RawBuilder<bigint> =>
    sql`(select open_amount from proposal_invoices where proposal_id = ${id} and invoice_id = key)`;
  const { rows } = await sql<InvoiceDifference>`
    select key as "invoiceId", number, (select code from companies where id = debtor_id) as debtor,
      (select code from companies where id = creditor_id) as creditor, before, after,
      (select cause from withdrawals where proposal_id = ${afterId} and invoice_id = key) as withdrawn,
      coalesce(${openIn(afterId)} < ${openIn(beforeId)}, false) as lowered
    from ${differences("proposal_invoices", "invoice_id", "coalesce(base_amount, amount)", [beforeId, afterId])}
    join invoices on id = key
    order by abs(after - before) desc, key`.execute(tx);
  return rows;
}

export async function positionDifferences(
  tx: Database,
  beforeId: number,
  afterId: number,
): Promise<PositionDifference[]> {
  const { rows } = await sql<PositionDifference>`
    select code as company, before, after
    from ${differences("proposal_positions", "company_id", "net_position", [beforeId, afterId])}
    join companies on id = key
    order by abs(after - before) desc, key`.execute(tx);
  return rows;
}

function differences(table: string, key: string, value: string, proposalIds: [number, number]): RawBuilder<unknown> {
  const [before, after] = proposalIds.map(
    (id) =>
      sql`(select ${sql.id(key)} as key, ${sql.raw(value)} as value from ${sql.id(table)} where proposal_id = ${id})`,
  );
  return sql`(
    select key, coalesce(earlier.value, 0) as before, coalesce(later.value, 0) as after
    from ${before} earlier full join ${after} later using (key)
    where coalesce(earlier.value, 0) <> coalesce(later.value, 0)) difference`;
}
