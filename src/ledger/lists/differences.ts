import { NOTES_MAX } from "../../domain/admission/batch-summary.js";
import { SetoffError } from "../../domain/errors.js";
import type { ListDifference, ListDifferences, ListTerms } from "../../domain/open-items.js";
import type { Batch } from "../batches/in-batch.js";
import { jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import { runScript } from "../store/database.js";

/** What the batch's lists did to the ledger. Unless forced, it throws if they close most of a company's invoices. */
export async function listDifferences({ tx, id }: Batch, { asOf, force }: ListTerms): Promise<ListDifferences> {
  await runScript(
    tx,
    `create temporary table differences as
     select *, case
         when open_before is null then 'new'
         when open_after < open_before then case when open_after = 0 then 'closed' else 'lowered' end
         when open_after > open_before then 'raised'
         when listed > open_after then 'still_listed'
         else 'unchanged'
       end as kind
     from (
       select company, invoice_id, bool_and(is_omitted) as is_omitted, max(listings.open_amount) as listed,
         max(open_before) as open_before, (select open_amount from invoices where id = invoice_id) as open_after
       from lists join listings on list_id = lists.id where batch_id = ${id} and invoice_id is not null
       group by company, invoice_id
     ) listed`,
  );
  const closing = sql<{ company: string; closed: number; open: number }>`
    select * from (
      select company, count(*) filter (where is_omitted) as closed, count(*) as open from differences
      where open_before > 0 group by company
    ) counted where 2 * closed > open order by company limit 1`;
  const [most] = force ? [] : await jsonRows(tx, closing);
  if (most) {
    throw new SetoffError(
      `this list leaves out ${most.closed} of the ${most.open} open invoices of ${most.company}, which would close them. Nothing was changed`,
      { code: "list_closes_most", facts: most },
    );
  }
  const counted = sql<{
    kind: string;
    count: number;
  }>`select kind, count(distinct invoice_id) from differences group by kind`;
  const counts = { new: 0, lowered: 0, closed: 0, raised: 0, still_listed: 0, unchanged: 0 };
  Object.assign(counts, Object.fromEntries((await jsonRows(tx, counted)).map(({ kind, count }) => [kind, count])));
  const { rows: differences } = await sql<ListDifference>`
    select kind, invoice_id, number, debtor, creditor, currency, major_units(listed, currency) as listed,
      major_units(open_before, currency) as open_before, open_amount as open_after, settled
    from (
      select distinct on (kind = 'new', invoice_id) * from differences where kind <> 'unchanged'
      order by kind = 'new', invoice_id limit ${NOTES_MAX}
    ) first join setoff.invoices on id = invoice_id
    order by kind = 'new', invoice_id`.execute(tx);
  const owners = await jsonRows(
    tx,
    sql<{ company: string }>`select distinct company from lists where batch_id = ${id} order by 1`,
  );
  await runScript(tx, "drop table differences");
  return { asOf, companies: owners.map(({ company }) => company), counts, differences };
}
