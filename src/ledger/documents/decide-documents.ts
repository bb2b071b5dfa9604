import { type DocumentDecision, UNIDENTIFIED } from "../../domain/admission/claim.js";
import { judge } from "../../domain/admission/judge.js";
import { SetoffError } from "../../domain/errors.js";
import { addDocuments } from "../admission/complete-claims.js";
import { type DocumentRow, loadFamily, readDocuments, type StoredClaim } from "../admission/family.js";
import { loadNotices } from "../admission/notices.js";
import { liveRowOf } from "../admission/plan.js";
import { review } from "../admission/review.js";
import type { Batch } from "../batches/in-batch.js";
import type { Change } from "../change-ledger.js";
import { loadResolver } from "../companies/resolve.js";
import { givenRows, integers } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { applyWaitingPayments } from "../payments/match-payments.js";

const ID_MAX = 2 ** 31 - 1;

/** Takes pending documents at their word, all or none. A conflicting one replaces its rival, once that is cancelled. */
export async function releaseDocuments(batch: Batch, ids: readonly number[]): Promise<void> {
  const documents = await undecided(batch.tx, ids, "released");
  const numberless = documents.find(({ likeness }) => likeness === null);
  if (numberless) throw incomplete(numberless.id, "it has no number");
  const released = new Set(documents.map(({ id }) => id));
  const isReleased = ({ document }: StoredClaim): boolean => document !== null && released.has(document.id);
  const likenesses = documents.flatMap(({ likeness }) => likeness ?? []);
  const { stored } = await loadFamily(batch.tx, likenesses, await loadResolver(batch.tx), false);
  for (const claim of stored.filter(isReleased)) requireComplete(claim);
  const rivals = await rivalsOf(batch.tx, stored, isReleased);
  const rivalIds = [
    ...rivals.flatMap(({ document }) => document?.id ?? []),
    ...(await addDocuments(
      batch.tx,
      rivals.filter(({ document }) => document === null),
    )),
  ];
  await setDecisions(batch, [
    ...rivalIds.map((id) => ({ id, decision: "dismissed" as const })),
    ...documents.map(({ id }) => ({ id, decision: "released" as const })),
  ]);
  await review(batch, likenessesOf([...released]), { book: batch.book, includes: isReleased });
  await applyWaitingPayments(batch);
}

/** Returns the ids that were pending until now. */
export async function dismissDocuments(change: Change, given: readonly number[]): Promise<number[]> {
  const ids = (await undecided(change.tx, given, "dismissed")).map(({ id }) => id);
  await setDecisions(
    change,
    ids.map((id) => ({ id, decision: "dismissed" })),
  );
  await sql`update set_aside set status = 'dismissed', decided_at = now() where id = any (${integers(ids)})`.execute(
    change.tx,
  );
  await review(change, likenessesOf(ids));
  return ids;
}

/** Records and journals people's decisions. They take effect with a review. */
export async function setDecisions(
  { tx, journal }: Change,
  decisions: readonly { readonly id: number; readonly decision: DocumentDecision | null }[],
): Promise<void> {
  const { rows } = await sql<{ id: number; before: DocumentDecision | null; after: DocumentDecision | null }>`
    update set_aside set decision = given.decision
    from ${givenRows(decisions, "id integer, decision text")} join set_aside earlier using (id)
    where set_aside.id = given.id and earlier.decision is distinct from given.decision
    returning given.id, earlier.decision as before, given.decision as after`.execute(tx);
  await journal(
    rows.map(({ id, before, after }) => ({
      subject: "document",
      subjectId: id,
      before: { decision: before },
      after: { decision: after },
    })),
  );
}

export function likenessesOf(documentIds: readonly number[]): ReturnType<typeof sql> {
  return sql`select likeness from set_aside where id = any (${integers(documentIds)})`;
}

/** Deciding the same way twice is no error. A dismissal can be taken back by a release. */
async function undecided(tx: Database, ids: readonly number[], decision: DocumentDecision): Promise<DocumentRow[]> {
  const found = await readDocuments(
    tx,
    ids.filter((id) => id <= ID_MAX),
  );
  const byId = new Map(found.map((document) => [document.id, document]));
  for (const id of ids) {
    const document = byId.get(id);
    const facts = { document_id: id, status: document?.status };
    if (!document || document.undone || document.outcome === "added" || document.outcome === "duplicate") {
      throw new SetoffError(`there is no document ${id}`, { code: "unknown_document", facts });
    }
    const { status, outcome } = document;
    if (status === "pending" || status === "dismissed" || status === decision) continue;
    const state = status === null ? `${outcome}, not held or in conflict` : `already ${status}`;
    throw new SetoffError(`document ${id} is ${state}`, { code: "document_not_pending", facts });
  }
  return found.filter(({ status }) => status !== decision).sort((one, other) => one.id - other.id);
}

function requireComplete({ seller, buyer, read }: StoredClaim): void {
  if (seller === UNIDENTIFIED) throw incomplete(read.id, "the seller has no id", true);
  if (buyer === UNIDENTIFIED) throw incomplete(read.id, "the buyer has no id", true);
  if (read.currency === null || read.amount === null) throw incomplete(read.id, "it has no amount");
}

function incomplete(id: number, missing: string, needsAlias = false): SetoffError {
  const remedy = needsAlias ? "import an alias for its name" : "dismiss it and ingest a corrected one";
  return new SetoffError(`document ${id} cannot be released because ${missing}: ${remedy}`, {
    code: "document_incomplete",
    facts: { document_id: id },
  });
}

/** The claims that the released conflicts take the place of. Throws unless their invoices are cancelled and unused. */
async function rivalsOf(
  tx: Database,
  stored: readonly StoredClaim[],
  isReleased: (claim: StoredClaim) => boolean,
): Promise<StoredClaim[]> {
  const isContender = (claim: StoredClaim): boolean => isReleased(claim) && claim.document?.outcome === "conflict";
  // Judged as if still pending, since an earlier dismissal would hide the conflict.
  const claims = stored.map((claim) =>
    isContender(claim) ? { ...claim, decision: undefined, doubt: undefined } : claim,
  );
  const judgement = judge(claims, await loadNotices(tx, claims, await loadResolver(tx)));
  const rivals = claims.filter(isContender).flatMap((claim) => {
    const debt = judgement.debtOf(claim);
    if (!debt?.conflicts.has(claim)) return [];
    const { id, mark, paid, settled } = liveRowOf(debt);
    const facts = { document_id: claim.read.id, invoice_id: id };
    const conflict = `document ${claim.read.id} conflicts with invoice ${id}`;
    if (paid + settled > 0) {
      const remedy = "Ingest the difference as an invoice or credit of its own";
      throw new SetoffError(`${conflict}, which is already paid or settled, at least in part. ${remedy}`, {
        code: "rival_used",
        facts,
      });
    }
    if (mark !== "cancelled") throw new SetoffError(conflict, { code: "rival_not_cancelled", facts });
    return debt.claims.filter((rival) => !debt.conflicts.has(rival));
  });
  return [...new Set(rivals)];
}
