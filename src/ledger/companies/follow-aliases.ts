import { sql } from "kysely";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { asDebt } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import { inBatch } from "../batches.js";
import type { Change } from "../change-ledger.js";
import { takeDocumentsAwaitingAliases } from "../documents/decide-documents.js";
import { heldDocumentOf, type StoredDocument } from "../documents/stored-document.js";
import { HOLDS_ITS_NUMBER } from "../fragments.js";
import { admitDocuments } from "../ingest/admit-documents.js";
import { replaceInvoices } from "../invoices/replace-invoices.js";
import { applyWaitingPayments } from "../payments/apply-payments.js";

/**
 * Reads again, under the aliases now known, the invoices of aliased ids and the documents that awaited an alias.
 * So an invoice that came in under both ids is found to be a duplicate. Null when there was nothing to read again.
 */
export async function followAliases(change: Change, label: string): Promise<BatchSummary | null> {
  const documents = [...(await takeAliasedInvoices(change)), ...(await takeDocumentsAwaitingAliases(change.tx))];
  if (documents.length > 0) return inBatch(change, "release", label, (batch) => admitDocuments(batch, [documents]));
  await applyWaitingPayments(change);
  return null;
}

/** An invoice's parties never change, since stored proposals and the graph rely on them: it is replaced instead. */
async function takeAliasedInvoices(change: Change): Promise<Document[]> {
  const aliased = sql`(select id from companies join aliases using (code))`;
  const { rows } = await sql<StoredDocument & { id: number }>`
    select invoice.id, source, place, number, currency, issue_date, due_date, warning, transmission, corrects,
      seller.code as seller, seller.name as seller_name, buyer.code as buyer, buyer.name as buyer_name,
      case when is_credit then -amount else amount end as amount
    from invoices invoice
    join companies seller on seller.id = seller_id
    join companies buyer on buyer.id = case when is_credit then creditor_id else debtor_id end
    where ${HOLDS_ITS_NUMBER} and (debtor_id in ${aliased} or creditor_id in ${aliased})
    order by invoice.id`.execute(change.tx);
  const ids = rows.map(({ id }) => id);
  await replaceInvoices(change, ids, "one of its parties became an alias");
  return rows.map((row) => asDebt(heldDocumentOf(row)));
}
