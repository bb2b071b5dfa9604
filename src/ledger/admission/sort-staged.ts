import { admit } from "../../domain/admission/admit.js";
import type { CompanyResolver } from "../../domain/admission/aliases.js";
import type { Batch } from "../batches/in-batch.js";
import { type CopyRow, copyRows } from "../copy-rows.js";
import { reserveIds } from "../fragments.js";
import { sql } from "../kysely.js";
import { readPages } from "../open-invoices/read-pages.js";
import { type Database, runScript } from "../store/database.js";
import { type Family, loadFamily, type StagedClaim, type StoredClaim } from "./family.js";
import { loadNotices } from "./notices.js";
import { DOCUMENT_COLUMNS, isAliased } from "./stored-document.js";

const SORTED = ["outcome", "reason", "seller_code", "buyer_code", "document_id", "is_new_document", "relies_on"];

/** Rows that equal an invoice in every respect, which is most of what is read twice, need not be loaded. */
const MARK_REPEATS = `
  update staged set outcome = 'duplicate', relies_on = invoice.batch_id
  from invoices invoice, companies seller, companies buyer
  where staged.outcome is null and not staged.needs_rules and invoice.likeness = staged.likeness
    and invoice.mark is null and invoice.document_id is null and invoice.corrects is null and seller.id = invoice.seller_id
    and buyer.id = case when is_credit then creditor_id else debtor_id end
    and (invoice.number, seller.code, buyer.code, invoice.currency, invoice.amount, is_credit)
      = (staged.number, staged.seller, staged.buyer, staged.currency, abs(staged.amount), staged.amount < 0)
    and (invoice.issue_date, invoice.transmission, invoice.numbered_by_day, invoice.reported_by) is not distinct from
      (staged.issue_date, staged.transmission, staged.numbered_by_day, staged.reported_by)`;

/** Leaves behind the claims that nothing else bears on: the rules could only let them stand. */
const TAKE_RELATED = `
  create temporary table related (like staged);
  with undecided as not materialized (select * from staged where outcome is null), found as (
    select position from undecided where needs_rules
    union all select position from undecided where key_hash in (
      select key_hash from undecided group by 1 having count(*) > 1
      union all select key_hash from credit_references)
    union all select position from undecided where likeness in (select likeness from undecided group by 1 having count(*) > 1)
    union all select position from undecided where likeness in (select likeness from invoices where status <> 'undone')
    union all select position from undecided join companies on code = seller
      join invoices on invoices.number = undecided.number and seller_id = companies.id and status <> 'undone'
    union all select position from undecided where key_hash in (select key_hash from set_aside where is_claim and not undone)
    union all select position from undecided where likeness in (select likeness from set_aside where is_claim and not undone)
    union all select position from undecided where transmission in (select transmission from notices where says <> 'accepted')
    union all select position from undecided where exists (select from responses) and number in (select number from responses)
  ), taken as (delete from staged where position in (select position from found) returning *)
  insert into related select * from taken;
  create index on related (position); create index on related (key_hash); create index on related (likeness);
  create temporary table sorted as select position, ${SORTED} from staged with no data`;

/** Gives each staged claim its outcome. One that stands with nothing else to consider keeps a null outcome. */
export async function sortStaged({ tx, progress }: Batch, resolve: CompanyResolver): Promise<void> {
  await runScript(tx, `${MARK_REPEATS}; ${TAKE_RELATED}`);
  const done = new Set<number>();
  const seeds = sql<{ position: number; likeness: number }>`select position, likeness from related order by position`;
  for await (const page of readPages(tx, seeds)) {
    const likenesses = page.filter(({ position }) => !done.delete(position)).map(({ likeness }) => likeness);
    const family = await loadFamily(tx, likenesses, resolve, true);
    await copyRows(tx, "sorted", ["position", ...SORTED], await sortFamily(tx, family, resolve));
    const last = page[page.length - 1].position;
    for (const { read } of family.staged) if (read.position > last) done.add(read.position);
    progress("Comparing documents", last);
  }
  const columns = `position, ${DOCUMENT_COLUMNS}, key_hash, likeness`;
  const sorted = SORTED.map((column) => `sorted.${column}`);
  // A page may reach a row that an earlier one had: the first answer is kept.
  await runScript(
    tx,
    `insert into staged (${columns}, needs_rules, ${SORTED})
     select ${columns}, true, ${sorted} from related
     join (select distinct on (position) * from sorted order by position, ctid) sorted using (position);
     drop table related, sorted`,
  );
}

async function sortFamily(tx: Database, { stored, staged }: Family, resolve: CompanyResolver): Promise<CopyRow[]> {
  const { admissions } = admit<StoredClaim | StagedClaim>(
    stored,
    staged,
    await loadNotices(tx, [...stored, ...staged], resolve),
  );
  const kept = staged.filter((claim, index) => {
    const { repeats, outcome } = admissions[index];
    return repeats === null && (outcome !== "added" || claim.isBalance || isAliased(claim, claim.read));
  });
  const ids = await reserveIds(tx, "set_aside", kept.length);
  const documentIds = new Map<StoredClaim | StagedClaim, number>(kept.map((claim, index) => [claim, ids[index]]));
  return staged.map((claim, index) => {
    const { outcome, reason, repeats } = admissions[index];
    const earlier = repeats !== null && "rows" in repeats ? repeats : null;
    const documentId = earlier?.document?.id ?? documentIds.get(repeats ?? claim) ?? null;
    const relied = earlier?.read.batch_id || null;
    return [
      claim.read.position,
      outcome,
      reason,
      claim.seller,
      claim.buyer,
      documentId,
      documentIds.has(claim),
      relied,
    ];
  });
}
