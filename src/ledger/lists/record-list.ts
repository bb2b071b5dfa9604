import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { addDays, localDate } from "../../domain/dates.js";
import type { Side } from "../../domain/document.js";
import { SetoffError, UsageError } from "../../domain/errors.js";
import type { ListTerms } from "../../domain/open-items.js";
import { BUYER, SELLER } from "../admission/insert-invoices.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { givenRows, integers, jsonRows } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";

/** One side of one company's books. */
interface Book {
  readonly company: string;
  readonly side: Side;
}

interface EarlierList extends Book {
  readonly id: number;
  readonly batch_id: number;
  readonly as_of: string;
}

/** Each earlier list, with the book of the new one that follows it. */
export type Succession = readonly EarlierList[];

/** A list may bear the last day of the month in which it is drawn up. */
const DAYS_AHEAD_MAX = 31;
const EXPORTER = sql`case reported_by when 'seller' then ${SELLER} else ${BUYER} end`;
const IS_UNOWNED = sql`likeness is not null and reported_by is null`;
const LISTED_TWICE = "the list has this number more than once, with different amounts";

/** Works out whose books the staged rows are, and records a list for each. A list older than the last is refused. */
export async function beginList(batch: Batch, terms: ListTerms, resolve: CompanyResolver): Promise<Succession> {
  const { tx } = batch;
  const companyOf = (id: string): string => resolve({ id, name: null }) ?? id;
  const named = terms.owners.map(({ company, side }) => ({ company: companyOf(company), side }));
  const unfollowed = sql<EarlierList>`
    select id, batch_id, company, side, as_of from live_lists
    where followed_in is null or (select undone_at from batches where id = followed_in) is not null`;
  const latest = (await jsonRows(tx, unfollowed)).map((list) => ({ ...list, company: companyOf(list.company) }));
  await assignSides(batch, named[0]?.company ?? null, latest, terms.senders);
  await holdRepeats(batch);
  const shown = sql<Book>`
    select distinct ${EXPORTER} as company, reported_by as side from staged where likeness is not null and ${EXPORTER} is not null`;
  const books = new Map([...named, ...(await jsonRows(tx, shown))].map((book) => [keyOf(book), book]));
  if (books.size === 0) throw unowned("it has no invoices");
  // A table that gave both sides last time gives both now, even if one of them has become empty.
  const sameKind = new Set(
    latest.filter((list) => books.has(keyOf(list))).map((list) => `${list.batch_id} ${list.company}`),
  );
  const earlier = latest.filter((list) => sameKind.has(`${list.batch_id} ${list.company}`));
  for (const { company, side } of earlier) books.set(keyOf({ company, side }), { company, side });
  const newer = earlier.find((list) => list.as_of > terms.asOf);
  if (newer) {
    throw new SetoffError(
      `the ledger already has the list of ${newer.company} as of ${newer.as_of} (batch ${newer.batch_id}), so that of ${terms.asOf} was not taken`,
      { code: "list_outdated", facts: { company: newer.company, as_of: newer.as_of, batch_id: newer.batch_id } },
    );
  }
  if (terms.asOf > addDays(localDate(), DAYS_AHEAD_MAX)) {
    const warning = "this day is far ahead. Until then, newer lists are refused: if it is a slip, undo this batch";
    batch.book.record({ source: `the list as of ${terms.asOf}`, place: null }, "warning", warning);
  }
  await sql`
    insert into lists (batch_id, as_of, company, side)
    select ${batch.id}::integer, ${terms.asOf}::text::date, * from ${givenRows([...books.values()], "company text, side text")}`.execute(
    tx,
  );
  await sql`update lists set followed_in = ${batch.id} where id = any (${integers(earlier.map(({ id }) => id))})`.execute(
    tx,
  );
  await relyOn(batch, sql`select unnest(${integers(earlier.map((list) => list.batch_id))})`);
  return earlier;
}

function keyOf({ company, side }: Book): string {
  return `${side} ${company}`;
}

function unowned(why: string): UsageError {
  return new UsageError(`it is not clear whose open-items list this is: ${why}`, { code: "list_owner_unknown" });
}

/** A plain table does not say whose it is. It is the named company's, or that of the one company in all of its rows. */
async function assignSides(
  batch: Batch,
  named: string | null,
  latest: readonly EarlierList[],
  senders?: readonly string[],
): Promise<void> {
  const { tx } = batch;
  const [first] = await jsonRows(
    tx,
    sql<{ seller: string; buyer: string; source: string }>`
      select ${SELLER} as seller, ${BUYER} as buyer, source from staged where ${IS_UNOWNED} order by position limit 1`,
  );
  if (!first) return;
  const candidates: string[] = [];
  for (const company of named === null ? [first.seller, first.buyer] : [named]) {
    if (senders && !senders.includes(company)) continue;
    const lacking = sql`select from staged where ${IS_UNOWNED} and (${company} in (${SELLER}, ${BUYER})) is not true limit 1`;
    if ((await lacking.execute(tx)).rows.length === 0) candidates.push(company);
  }
  if (candidates.length === 0)
    throw unowned(named === null ? "no company is in every row" : `${named} is not in every row`);
  const owner = candidates.find((company) => latest.some((list) => list.company === company)) ?? candidates[0];
  if (named === null) {
    const other = candidates.find((company) => company !== owner);
    const why = other === undefined ? "the one company in every row" : `though ${other} is in every row too`;
    batch.book.record({ source: first.source, place: null }, "warning", `taken as the list of ${owner}, ${why}`);
  }
  await sql`
    update staged set reported_by = case when ${SELLER} = ${owner} then 'seller' else 'buyer' end where ${IS_UNOWNED}`.execute(
    tx,
  );
}

/** Two figures for one invoice may be its instalments or a mistake, so neither is taken for what is open. */
async function holdRepeats({ tx }: Batch): Promise<void> {
  const invoice = sql`likeness, number, seller, buyer, currency, issue_date, reported_by`;
  await sql`
    update staged set doubt = ${LISTED_TWICE}, awaits_alias = null where doubt is null and position in (
      select unnest(array_agg(position)) from staged where likeness is not null and amount <> 0
      group by ${invoice} having min(amount) <> max(amount))`.execute(tx);
}

/** Records what the list says of each document, and of each that the last one had. Returns their likenesses. */
export async function recordListings(
  batch: Batch,
  earlier: Succession,
  terms: ListTerms,
): Promise<RawBuilder<unknown>> {
  const { tx, id, book } = batch;
  const ours = sql`(select * from lists where batch_id = ${id}) list`;
  await sql`
    insert into listings (list_id, document_id, is_omitted, open_amount)
    select list.id, document_id, false, max(case when outcome <> 'held' or doubt is null then abs(amount) end)
    from staged join ${ours} on list.company = ${EXPORTER} and list.side = reported_by
    where likeness is not null group by 1, 2`.execute(tx);
  const gap = await gapIn(batch, terms);
  if (gap && earlier.length > 0) {
    book.record(
      { source: gap.source, place: null },
      "warning",
      `since ${gap.why}, no invoice is closed for being left out`,
    );
  }
  await sql`
    insert into listings (list_id, document_id, is_omitted, open_amount)
    select distinct list.id, document_id, ${!gap}::boolean, ${gap ? null : 0}::bigint
    from ${givenRows(earlier, "id integer, company text, side text")}
    join ${ours} using (company, side) join listings on listings.list_id = given.id
    where open_amount is distinct from 0
    on conflict do nothing`.execute(tx);
  await sql`analyze listings (list_id, document_id)`.execute(tx);
  return listedIn(id);
}

/** A row that was not read may be any invoice, so then the list cannot be said to omit one. */
async function gapIn({ tx }: Batch, { unbalanced, force }: ListTerms): Promise<{ source: string; why: string } | null> {
  const [rejected] = await jsonRows(
    tx,
    sql<{ source: string }>`select source from staged where outcome = 'rejected' limit 1`,
  );
  if (rejected) return { ...rejected, why: "rows were rejected" };
  return unbalanced && !force ? { source: unbalanced, why: "its rows do not add up to its total" } : null;
}

/** The likenesses of all that a batch's lists speak of. */
export function listedIn(batchId: number): RawBuilder<unknown> {
  return sql`
    select likeness from lists join listings on list_id = lists.id join set_aside on set_aside.id = document_id
    where lists.batch_id = ${batchId}`;
}
