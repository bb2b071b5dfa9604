import type { BatchContents, BatchKind, BatchRecord, CurrencyTotal, JournalRecord } from "../../domain/batch.js";
import { SetoffError } from "../../domain/errors.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { ifGiven, keysOf, readListPage } from "../listings/pager.js";

const CHANGES_MAX = 1_000;

/** The newest first. */
export function listBatches(
  tx: Database,
  filter: PageRequest & { readonly kind?: BatchKind },
): Promise<ListPage<BatchRecord>> {
  const keys = keysOf(
    sql`batches`,
    ifGiven(filter.kind, (kind) => sql`kind = ${kind}`),
  );
  return readListPage(tx, { rows: sql`select * from setoff.batches`, keys, newestFirst: true }, filter);
}

export async function readBatch(tx: Database, id: number): Promise<BatchRecord> {
  const { rows } = await sql<BatchRecord>`select * from setoff.batches where id = ${id}`.execute(tx);
  if (rows.length > 0) return rows[0];
  throw new SetoffError(`there is no batch ${id}`, { code: "unknown_batch", facts: { batch_id: id } });
}

/** With `action`, only the changes that it made. */
export async function readContents(tx: Database, id: number, action: string | null = null): Promise<BatchContents> {
  const totals = async (rows: ReturnType<typeof sql>): Promise<CurrencyTotal[]> => {
    const query = sql<CurrencyTotal>`
      select currency, count(*)::integer, sum(amount) as amount from (${rows}) brought (currency, amount) group by 1 order by 1`;
    return (await query.execute(tx)).rows;
  };
  const { rows } = await sql<JournalRecord & { total: number }>`
    select changed_at, actor, action, subject, subject_id, before, after, note, count(*) over ()::integer as total
    from journal where batch_id = ${id} and subject <> 'batch' and action = coalesce(${action}, action)
    order by id limit ${CHANGES_MAX}`.execute(tx);
  return {
    invoices: await totals(sql`
      select distinct on (coalesce(-document_id, id)) currency, major_units(amount, currency) from invoices where batch_id = ${id}`),
    payments: await totals(
      sql`select coalesce(currency, ''), amount from payments where batch_id = ${id} and status <> 'duplicate'`,
    ),
    repayments: await totals(sql`
      select currency, major_units(amount, currency) from repayments join proposals on proposals.id = proposal_id
      where batch_id = ${id}`),
    changes: rows.map(({ total: _, ...entry }) => entry),
    changesOmitted: (rows[0]?.total ?? 0) - rows.length,
  };
}

/** What a batch itself did to one kind of thing, the latest first. */
export async function entriesOf<Values>(
  tx: Database,
  batchId: number,
  subject: string,
): Promise<{ id: string; before: Values | null; after: Values | null }[]> {
  const { rows } = await sql<{ id: string; before: Values | null; after: Values | null }>`
    select subject_id as id, before, after from journal where batch_id = ${batchId} and subject = ${subject}
    order by journal.id desc`.execute(tx);
  return rows;
}
