import { lookAlikeWarning, spellingKey } from "../../domain/near-match.js";
import type { Batch } from "../batches/in-batch.js";
import { givenRows, jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { fillSpellingKeys } from "./add-companies.js";

export async function lastCompanyIdOf(tx: Database): Promise<number> {
  const { rows } = await sql<{ id: number }>`select coalesce(max(id), 0) as id from companies`.execute(tx);
  return rows[0].id;
}

/**
 * Warns of each company after `lastId` whose id or name looks like the id of an earlier one. An exporter's own number is
 * also compared without the exporter, since the first release kept it so.
 */
export async function warnOfLookAlikes({ tx, book }: Batch, lastId: number): Promise<void> {
  await fillSpellingKeys(tx);
  const added = await jsonRows(
    tx,
    sql<{ code: string; name: string | null }>`select code, name from companies where id > ${lastId}`,
  );
  const spellings = added.flatMap(({ code, name }) => [
    ...[...new Set([code, code.split("@")[0]])].map((spelling) => ({ code, key: spellingKey(spelling), name: null })),
    ...(name === null ? [] : [{ code, key: spellingKey(name), name }]),
  ]);
  const pairs = sql<{ known: string; code: string; name: string | null }>`
    select distinct on (given.code) known.code as known, given.code, given.name
    from ${givenRows(spellings, 'code text collate "C", key text collate "C", name text')}
    join companies known on known.spelling_key = given.key
    where known.id <= ${lastId} and not known.forgotten
      and not exists (select from aliases where aliases.code = known.code)
    order by given.code, given.name nulls first, known.code`;
  for (const { known, code, name } of await jsonRows(tx, pairs))
    book.record({ source: "the ledger", place: null }, "warning", lookAlikeWarning(known, code, name));
}
