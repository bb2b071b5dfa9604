import { keyHash, likenessOf } from "../../domain/admission/invoice-key.js";
import type { Change } from "../change-ledger.js";
import { addCompanies, nameCompanies } from "../companies/add-companies.js";
import { givenRows, reserveIds } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import type { StoredClaim } from "./family.js";
import { DOCUMENT_COLUMN_TYPES, DOCUMENT_COLUMNS } from "./stored-document.js";

/** Gives a document to each of these claims, which until now were an invoice row alone. Returns the documents' ids. */
export async function addDocuments(tx: Database, claims: readonly StoredClaim[]): Promise<number[]> {
  const ids = await reserveIds(tx, "set_aside", claims.length);
  if (ids.length === 0) return [];
  const rows = claims.map((claim, index) => ({
    ...claim.read,
    ...{ id: ids[index], invoice_id: claim.read.id, key_hash: keyHash(claim), likeness: likenessOf(claim) },
  }));
  const columns = sql.raw(`id, batch_id, key_hash, likeness, ${DOCUMENT_COLUMNS}`);
  const types = `id integer, invoice_id integer, batch_id integer, key_hash integer, likeness integer, ${DOCUMENT_COLUMN_TYPES}`;
  await sql`
    with kept as (select * from ${givenRows(rows, types)}), linked as (
      update invoices set document_id = kept.id from kept where invoices.id = kept.invoice_id
    )
    insert into set_aside (is_claim, outcome, reason, ${columns}) overriding system value
    select true, 'added', '', ${columns} from kept`.execute(tx);
  return ids;
}

/** Gives each of these claims, which have documents, a row under its present companies. The review then puts it in force. */
export async function addRows({ tx, version }: Change, claims: readonly StoredClaim[]): Promise<number[]> {
  if (claims.length === 0) return [];
  const rows = claims.map((claim) => {
    const { seller, buyer, read } = claim;
    return { id: read.id, seller, buyer, likeness: likenessOf(claim) };
  });
  const given = givenRows(rows, "id integer, seller text, buyer text, likeness integer");
  const parties = sql`
    select party.*, id as position, batch_id from ${given} join set_aside using (id),
      lateral (values (given.seller, seller_name), (given.buyer, buyer_name)) as party (code, name)`;
  await addCompanies(tx, parties);
  await nameCompanies(tx, parties);
  const { rows: added } = await sql<{ id: number }>`
    insert into invoices (version, mark, document_id, likeness, is_credit, amount, debtor_id, creditor_id, batch_id,
      currency, number, issue_date, due_date, source, place, warning, transmission, corrects, numbered_by_day, reported_by)
    select ${version}, 'replaced', given.id, given.likeness, amount < 0, abs(amount),
      case when amount < 0 then seller.id else buyer.id end, case when amount < 0 then buyer.id else seller.id end, batch_id,
      currency, number, issue_date, due_date, source, place, warning, transmission, corrects, numbered_by_day, reported_by
    from ${given} join set_aside using (id)
    join companies seller on seller.code = given.seller join companies buyer on buyer.code = given.buyer
    order by given.id returning id`.execute(tx);
  return added.map(({ id }) => id);
}
