import { sql } from "kysely";
import type { Database } from "../ledger.js";

/** The limits from `companies import`, by company id. */
export async function storedLimits(tx: Database, currency: string): Promise<Map<number, bigint>> {
  const rows = await tx.selectFrom("credit_limits").selectAll().where("currency", "=", currency).execute();
  return new Map(rows.map((row) => [row.company_id, row.amount]));
}

/** What counts against each company's limit: its loans outstanding, and those that the given proposals promise it. */
export async function exposures(
  tx: Database,
  currency: string,
  promisingProposalIds: readonly number[],
): Promise<Map<number, bigint>> {
  const { rows } = await sql<{ company_id: number; amount: string }>`
    select company_id, sum(amount) as amount from (
      select borrower_id as company_id, amount - repaid as amount from live_loans
      where currency = ${currency} and repaid < amount
      union all
      select survivor_id, -net_position from proposal_positions join survivors on survivors.id = company_id
      where proposal_id = any (${promisingProposalIds}::integer[]) and net_position < 0
    ) owed group by company_id`.execute(tx);
  return new Map(rows.map((row) => [row.company_id, BigInt(row.amount)]));
}
