import type { Batch } from "../batches/in-batch.js";
import { sql } from "../kysely.js";

/**
 * Ends the earlier rejections of the files that the staged batch has read, and raises again those that it repeats,
 * dismissed or not. Standard input is never the same file twice.
 */
export async function noteRereads({ tx, id }: Batch): Promise<void> {
  const isEarlier = sql`outcome = 'rejected' and not undone and batch_id <> ${id}`;
  if ((await sql`select 1 from set_aside where ${isEarlier} limit 1`.execute(tx)).rows.length === 0) return;
  const repeated = sql`select document_id from staged where outcome = 'rejected' and document_id is not null`;
  // To read a member is to read the archives around it.
  const files = sql`
    select array_to_string(parts[1:depth], '!/')
    from (select string_to_array(source, '!/') as parts from staged where source !~ '^stdin(!/|$)' group by source) paths,
      generate_series(1, cardinality(parts)) as depth`;
  await sql`
    update set_aside set reread_in = ${id}
    where id in (select id from standing_rejections where source in (${files}) except ${repeated})`.execute(tx);
  await sql`update set_aside set reread_in = null where reread_in is not null and id in (${repeated})`.execute(tx);
  await sql`delete from dismissals where kind in ('rejected_file', 'rejected_row') and id in (${repeated})`.execute(tx);
}
