import { sql } from "./kysely.js";
import type { Ledger } from "./ledger.js";

const GROWTH_FACTOR = 1.1;

/**
 * Re-samples the tables that have grown, so that the next query is not planned for an empty ledger. The embedded
 * store has no autovacuum, so there it also reclaims the space of old row versions.
 */
export async function refreshStatistics({ db, embedded }: Ledger): Promise<void> {
  const { rows } = await sql<{ name: string }>`
    select relname::text as name from pg_class
    where relnamespace = 'setoff_private'::regnamespace and relkind = 'r'
      and pg_relation_size(oid) / current_setting('block_size')::integer > relpages * ${sql.lit(GROWTH_FACTOR)}`.execute(
    db,
  );
  if (rows.length === 0) return;
  const command = sql.raw(embedded ? "vacuum (analyze)" : "analyze (skip_locked)");
  await sql`${command} ${sql.join(rows.map(({ name }) => sql.id(name)))}`.execute(db);
}
