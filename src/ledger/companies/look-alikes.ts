import { sql } from "kysely";
import { lookAlikeWarning } from "../../domain/near-match.js";
import type { Batch } from "../batches/in-batch.js";
import { jsonRows } from "../fragments.js";
import type { Database } from "../ledger.js";

export async function lastCompanyIdOf(tx: Database): Promise<number> {
  const { rows } = await sql<{ id: number }>`select coalesce(max(id), 0) as id from companies`.execute(tx);
  return rows[0].id;
}

/**
 * Warns of each company after `lastId` that looks like an earlier one. An exporter's own number is compared without
 * the exporter, since the first release kept it so.
 */
export async function warnOfLookAlikes({ tx, book }: Batch, lastId: number): Promise<void> {
  const pairs = sql<{ known: string; code: string }>`
    select min(known.code) as known, fresh.code from companies fresh
    join companies known on loose_id(known.code) in (loose_id(fresh.code), split_part(fresh.code, '@', 1))
    where fresh.id > ${lastId} and known.id <= ${lastId} and not known.forgotten
      and not exists (select from aliases where aliases.code = known.code)
      and (upper(left(known.code, 1)) = upper(left(fresh.code, 1)) or least(known.code, fresh.code) < 'A')
    group by fresh.code order by fresh.code`;
  for (const { known, code } of await jsonRows(tx, pairs))
    book.record({ source: "the ledger", place: null }, "warning", lookAlikeWarning(known, code));
}
