import { sql } from "kysely";
import type { Batch } from "../batches.js";
import { HOLDS_ITS_NUMBER, mayShareYear, yearOf } from "../fragments.js";

/** Decides every undecided row whose key the ledger has: a duplicate if buyer and amount agree, else a conflict. */
export async function matchKnownInvoices({ tx }: Batch): Promise<void> {
  await sql`
    with pair as (
      select staged.position, invoice.id, ${HOLDS_ITS_NUMBER} as live,
        invoice.amount = abs(staged.amount) and invoice.currency = staged.currency and buyer.code = staged.buyer as alike
      from staged
      join companies seller on seller.code = staged.seller
      join invoices invoice on invoice.number = staged.number and invoice.seller_id = seller.id
      join companies buyer on buyer.id = case when invoice.is_credit then invoice.creditor_id else invoice.debtor_id end
      where staged.outcome is null and invoice.is_credit = (staged.amount < 0) and invoice.status <> 'refused'
        and ${mayShareYear("invoice.issue_date", "staged.issue_date")}
    ), best as (
      select distinct on (position) * from pair where live or alike order by position, alike desc, live desc, id
    )
    update staged set outcome = case when alike then 'duplicate' else 'conflict' end, invoice_id = best.id
    from best where best.position = staged.position`.execute(tx);
}

/** Turns the undecided rows into invoices. Of several with one key the first is taken, and the rest are held against it. */
export async function addInvoices(batch: Batch, hasNames: boolean): Promise<void> {
  const repeats = await deferRepeats(batch);
  await addCompanies(batch);
  if (hasNames) await nameCompanies(batch);
  await insertInvoices(batch);
  if (repeats === 0n) return;
  await sql`
    update staged set outcome = case when outcome is null then 'added' end
    where outcome is null or outcome = 'deferred'`.execute(batch.tx);
  await sql`analyze staged (outcome), companies (id, code), invoices (number, seller_id, status)`.execute(batch.tx);
  await matchKnownInvoices(batch);
}

/** A row with no date may be of any year: it yields to every earlier row of its number, and every later one to it. */
async function deferRepeats({ tx }: Batch): Promise<bigint | undefined> {
  const { numAffectedRows } = await sql`
    with repeated as (
      select number, seller from staged where outcome is null group by number, seller having count(*) > 1
    ), ranked as (
      select position, row_number() over same_number > 1 as follows,
        issue_date is null or first_value(issue_date) over same_number is null as undated,
        row_number() over (partition by number, seller, amount < 0, ${yearOf("issue_date")} order by position) > 1
          as follows_in_year
      from repeated join staged using (number, seller) where outcome is null
      window same_number as (partition by number, seller, amount < 0 order by position)
    )
    update staged set outcome = 'deferred'
    from ranked where ranked.position = staged.position and (follows_in_year or (follows and undated))`.execute(tx);
  return numAffectedRows;
}

async function addCompanies({ tx }: Batch): Promise<void> {
  await sql`
    insert into companies (code)
    select code from (
      select seller as code from staged where outcome is null union select buyer from staged where outcome is null
    ) party
    where not exists (select from companies where companies.code = party.code)
    order by code`.execute(tx);
}

async function nameCompanies({ tx }: Batch): Promise<void> {
  await sql`
    update companies set name = named.name
    from (
      select distinct on (party.code) party.code, party.name
      from staged, lateral (values (seller, seller_name), (buyer, buyer_name)) as party (code, name)
      where party.name is not null and coalesce(outcome, 'duplicate') = 'duplicate'
      order by party.code, position
    ) named
    where companies.code = named.code and companies.name is null`.execute(tx);
}

async function insertInvoices({ tx, id, version }: Batch): Promise<void> {
  await sql`
    insert into invoices (version, batch_id, is_credit, amount, debtor_id, creditor_id, currency, number,
      issue_date, due_date, source, place, warning, transmission, corrects)
    select ${version}, ${id}, amount < 0, abs(amount),
      case when amount < 0 then seller.id else buyer.id end, case when amount < 0 then buyer.id else seller.id end,
      currency, number, issue_date, due_date, source, place, warning, transmission, corrects
    from staged
    join companies seller on seller.code = staged.seller
    join companies buyer on buyer.code = staged.buyer
    where outcome is null
    order by position`.execute(tx);
}
