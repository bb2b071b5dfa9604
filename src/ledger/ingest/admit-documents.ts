import { sql } from "kysely";
import { addTallies, type Batch, type Tally, tallyOf } from "../batches.js";
import { applyCredits, passCreditsToSuccessors } from "../invoices/apply-credits.js";
import { applyWaitingPayments } from "../payments/apply-payments.js";
import { addInvoices, matchKnownInvoices } from "./add-invoices.js";
import { applyRefusals, holdDoubtful } from "./apply-refusals.js";
import { setAsideAndTally } from "./set-aside.js";
import { type DocumentBatches, stageDocuments } from "./stage-documents.js";

/**
 * Gives every document its one outcome and changes the ledger to suit. `vouchedFor` documents are those that a person
 * has released, and are not held again.
 */
export async function admitDocuments(
  batch: Batch,
  documents: DocumentBatches,
  { vouchedFor = false } = {},
): Promise<Tally> {
  const { hasNames, hasTransmissions } = await stageDocuments(batch.tx, documents);
  const refusalNotes = hasTransmissions ? await applyRefusals(batch) : [];
  await matchKnownInvoices(batch);
  if (!vouchedFor) await holdDoubtful(batch);
  await addInvoices(batch, hasNames);
  const tally = await setAsideAndTally(batch, hasTransmissions);
  await sql`drop table staged`.execute(batch.tx);
  if (hasTransmissions) await passCreditsToSuccessors(batch);
  await applyCredits(batch);
  return addTallies(tally, tallyOf({}, [...refusalNotes, ...(await applyWaitingPayments(batch))]));
}
