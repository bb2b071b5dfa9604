import { type RawBuilder, sql } from "kysely";
import type { Note } from "../../domain/admission/batch-summary.js";
import { REFUSED, TOUCHES_REFUSED } from "../../domain/admission/refusal.js";
import type { Batch } from "../batches.js";
import { HOLDS_ITS_NUMBER, yearOf } from "../fragments.js";
import { undoCredits } from "../invoices/apply-credits.js";
import { DOCUMENT_COLUMNS } from "./stage-documents.js";

const DISPUTED = "the exchange system refused an invoice with this number; reopen it if that was sent again";

interface Withdrawn extends Pick<Note, "source" | "place" | "number"> {
  readonly id: number;
  readonly used: boolean;
}

function isRefused(row: string): RawBuilder<boolean> {
  return sql`refusal.transmission = ${sql.raw(row)}.transmission and refusal.number in ('', ${sql.raw(row)}.number)`;
}

function isOfRefusedYear(date: string): RawBuilder<boolean> {
  return sql`(refused.year = 0 or ${yearOf(date)} in (0, refused.year))`;
}

/** Lets the exchange system's refusals take effect on the batch and on the ledger, whichever was read first. */
export async function applyRefusals(batch: Batch): Promise<Note[]> {
  await sql`
    insert into refusals select distinct refuses_transmission, coalesce(refuses_number, ''), ${batch.id}::integer
    from staged where refuses_transmission is not null
    on conflict do nothing`.execute(batch.tx);
  await refuseDocuments(batch);
  const withdrawn = await withdrawInvoices(batch);
  const ids = withdrawn.map(({ id }) => id);
  await undoCredits(batch, ids);
  await stageSuccessors(batch, ids);
  const notes = withdrawn.map(({ source, place, number, used }): Note => {
    const caution = used ? ", but part of it was already paid, credited or settled" : "";
    const reason = `withdrawn from the ledger because ${REFUSED}${caution}`;
    return { id: null, outcome: "warning", source, place, number, reason };
  });
  return [...notes, ...(await disputeLookalikes(batch))];
}

function rememberRefused(batch: Batch, rows: string): RawBuilder<unknown> {
  return sql`
    insert into refused_invoices select distinct number, seller, ${yearOf("issue_date")}, ${batch.id}::integer
    from ${sql.raw(rows)} as document where number is not null and seller is not null
    on conflict do nothing`;
}

async function refuseDocuments(batch: Batch): Promise<void> {
  await sql`
    update staged set outcome = 'no-debt', reason = ${REFUSED}, refused = true
    from refusals refusal where ${isRefused("staged")} and coalesce(outcome, 'held') = 'held'`.execute(batch.tx);
  await rememberRefused(batch, "(select * from staged where refused)").execute(batch.tx);
  await sql`
    with waiting as (
      update set_aside set status = 'refused', decided_at = now()
      from refusals refusal where refusal.batch_id = ${batch.id} and ${isRefused("set_aside")} and status = 'pending'
      returning set_aside.*
    ) ${rememberRefused(batch, "waiting")}`.execute(batch.tx);
}

async function withdrawInvoices(batch: Batch): Promise<Withdrawn[]> {
  const { rows } = await sql<Withdrawn>`
    with withdrawn as (
      update invoices invoice set mark = 'refused', mark_reason = ${REFUSED}, version = ${batch.version}
      from refusals refusal, companies seller
      where refusal.batch_id = ${batch.id} and ${isRefused("invoice")} and ${HOLDS_ITS_NUMBER}
        and seller.id = invoice.seller_id
      returning invoice.*, seller.code as seller
    ), remembered as (${rememberRefused(batch, "withdrawn")})
    select id, source, place, number, paid + settled > 0 or (credited > 0 and not is_credit) as used
    from withdrawn order by id`.execute(batch.tx);
  return rows;
}

/** An invoice sent again before its refusal was read was taken for a duplicate or a conflict. Now it has its turn. */
async function stageSuccessors({ tx }: Batch, withdrawnIds: number[]): Promise<void> {
  const columns = sql.raw(DOCUMENT_COLUMNS.join(", "));
  await sql`
    with successor as (
      update set_aside set status = 'released', decided_at = now()
      where invoice_id = any(${withdrawnIds}::integer[]) and status = 'pending' and transmission is not null
      returning *
    )
    insert into staged (position, ${columns})
    select -row_number() over (order by id desc), ${columns} from successor`.execute(tx);
}

/** An invoice that came from a table may be the refused one or its successor, so it waits for a person. */
async function disputeLookalikes({ tx, id, version }: Batch): Promise<Note[]> {
  const { rows } = await sql<Note>`
    update invoices invoice set mark = 'disputed', mark_reason = ${DISPUTED}, version = ${version}
    from refused_invoices refused join companies seller on seller.code = refused.seller
    where refused.batch_id = ${id} and invoice.number = refused.number and invoice.seller_id = seller.id
      and ${isOfRefusedYear("invoice.issue_date")} and invoice.transmission is null and invoice.status = 'open'
    returning null as id, 'warning' as outcome, invoice.source, invoice.place, invoice.number,
      'now disputed: ' || invoice.mark_reason as reason`.execute(tx);
  return rows;
}

/** Holds what is, or corrects, a refused invoice that is not known to have been sent again. */
export async function holdDoubtful({ tx }: Batch): Promise<void> {
  if ((await sql`select from refused_invoices limit 1`.execute(tx)).rows.length === 0) return;
  const isNew = sql`coalesce(outcome, 'conflict') = 'conflict'`;
  await sql`
    with named as (
      select position, seller, number, issue_date from staged where ${isNew}
      union all
      select position, seller, reference.number, reference."issueDate"
      from staged, jsonb_to_recordset(corrects) as reference (number text, "issueDate" date)
      where ${isNew} and corrects is not null
    )
    update staged set outcome = 'held', reason = ${TOUCHES_REFUSED}, invoice_id = null
    where position in (
      select position from named join refused_invoices refused using (number, seller)
      where ${isOfRefusedYear("named.issue_date")}
        and not exists (
          select from staged resent
          where resent.number = refused.number and resent.seller = refused.seller and ${isNew}
            and resent.transmission is not null and ${isOfRefusedYear("resent.issue_date")})
        and not exists (
          select from invoices invoice join companies seller on seller.id = invoice.seller_id
          where invoice.number = refused.number and seller.code = refused.seller and ${HOLDS_ITS_NUMBER}
            and ${isOfRefusedYear("invoice.issue_date")}))`.execute(tx);
}
