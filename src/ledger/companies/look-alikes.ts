import { sql } from "kysely";
import { lookAlikeWarning, spellingKey } from "../../domain/near-match.js";
import type { Batch } from "../batches/in-batch.js";
import { givenRows, jsonRows } from "../fragments.js";
import type { Database } from "../ledger.js";
import { fillSpellingKeys } from "./add-companies.js";

export async function lastCompanyIdOf(tx: Database): Promise<number> {
  const { rows } = await sql<{ id: number }>`select coalesce(max(id), 0) as id from companies`.execute(tx);
  return rows[0].id;
}

/**
 * Warns of each new company that looks like one with an id up to `lastId`. An exporter's own number is also compared
 * without the exporter, since the first release kept it so.
 */
export async function warnOfLookAlikes({ tx, book }: Batch, codes: readonly string[], lastId: number): Promise<void> {
  await fillSpellingKeys(tx);
  const spellings = codes.flatMap((code) =>
    [...new Set([code, code.split("@")[0]])].map((spelling) => ({ code, key: spellingKey(spelling) })),
  );
  const pairs = sql<{ known: string; code: string }>`
    select min(known.code) as known, given.code from ${givenRows(spellings, 'code text collate "C", key text collate "C"')}
    join companies known on known.spelling_key = given.key
    where known.id <= ${lastId} and not known.forgotten
      and not exists (select from aliases where aliases.code = known.code)
    group by given.code order by given.code`;
  for (const { known, code } of await jsonRows(tx, pairs))
    book.record({ source: "the ledger", place: null }, "warning", lookAlikeWarning(known, code));
}
