import type { Attention, AttentionItem, AttentionKind } from "../../domain/attention.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const ITEMS_NAMED_MAX = 10;

/** The kinds of `setoff.attention` that have something waiting. */
export async function readStoredAttention(tx: Database): Promise<Attention[]> {
  const waiting = sql`setoff.attention where dismissed_at is null`;
  const counted = await sql<{ kind: AttentionKind; count: number }>`
    select kind, count(*)::integer from ${waiting} group by kind`.execute(tx);
  const found: Attention[] = [];
  for (const { kind, count } of counted.rows) {
    const { rows: items } = await sql<AttentionItem>`
      select id, detail, currency, amount from ${waiting} and kind = ${kind} order by id limit ${ITEMS_NAMED_MAX}`.execute(
      tx,
    );
    found.push({ kind, count, items });
  }
  return found;
}
