import { OUTCOME_OF } from "../../domain/admission/admit.js";
import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { keyHash, likenessOf } from "../../domain/admission/invoice-key.js";
import { type Judgement, judge } from "../../domain/admission/judge.js";
import type { NoteBook } from "../../domain/admission/note-book.js";
import type { Notices } from "../../domain/admission/notices.js";
import type { Batch } from "../batches/in-batch.js";
import type { Change } from "../change-ledger.js";
import { loadResolver } from "../companies/resolve.js";
import { sql } from "../kysely.js";
import { readPages } from "../open-invoices/read-pages.js";
import { addDocuments, addRows } from "./complete-claims.js";
import { loadEvents } from "./events.js";
import {
  type DocumentRow,
  type DocumentState,
  type Family,
  indexCredits,
  isClosed,
  loadFamily,
  rowOf,
  type StoredClaim,
} from "./family.js";
import { loadNotices } from "./notices.js";
import { liveRowOf, planOf } from "./plan.js";
import { isAliased } from "./stored-document.js";
import { tellOfChanges } from "./tell-of-changes.js";
import { writeDocuments, writePlan } from "./write-plan.js";

/** Has the review count what becomes of some of the claims, as if they had just been read. */
export interface Recount {
  readonly book: NoteBook;
  includes(claim: StoredClaim): boolean;
}

/**
 * Judges again the families of the likenesses that `seeds` selects, and makes the ledger agree: which invoices stand,
 * what credits and payments take off them, and what passes to a successor. Every change of a document, notice, alias,
 * payment, list or mark ends here, and so does taking one back.
 */
export async function review(change: Change | Batch, seeds: ReturnType<typeof sql>, recount?: Recount): Promise<void> {
  let resolve: CompanyResolver | undefined;
  let count = 0;
  const query = sql<{
    likeness: number;
  }>`select distinct likeness from (${seeds}) seed (likeness) where likeness is not null`;
  for await (const page of readPages(change.tx, query)) {
    resolve ??= await loadResolver(change.tx);
    const likenesses = page.map(({ likeness }) => likeness);
    const isOutdated = await reviewFamily(change, likenesses, resolve, recount);
    if (isOutdated) await reviewFamily(change, likenesses, resolve);
    count += page.length;
    change.progress("Working out balances", count);
  }
}

/** A status message holds only what is open. So this says whether it has opened or closed an invoice that one cites. */
async function reviewFamily(
  change: Change | Batch,
  likenesses: readonly number[],
  resolve: CompanyResolver,
  recount?: Recount,
): Promise<boolean> {
  const { tx } = change;
  const load = (): Promise<Family> => loadFamily(tx, likenesses, resolve, false);
  let family = await load();
  const notices: Notices = await loadNotices(tx, family.stored, resolve);
  let judgement = judge(family.stored, notices);
  for (const claim of recount ? family.stored.filter(recount.includes) : []) {
    const { kind, reason } = judgement.verdictOf(claim);
    recount?.book.record({ ...claim, id: claim.document?.id }, OUTCOME_OF[kind], reason);
  }
  const judgeAgain = async (): Promise<void> => {
    family = await load();
    judgement = judge(family.stored, notices);
  };
  const lackDocuments = family.stored.filter((claim) => claim.document === null && needsDocument(claim, judgement));
  if ((await addDocuments(tx, lackDocuments)).length > 0) await judgeAgain();
  const newRowIds = await addRows(
    change,
    judgement.debts.map(({ lead }) => lead).filter((lead) => !rowOf(lead)),
  );
  if (newRowIds.length > 0) await judgeAgain();
  await indexCredits(tx, family.stored);
  const invoices = await writePlan(change, planOf(family, judgement, await loadEvents(tx, family.stored)));
  const documents = await writeDocuments(tx, documentStates(family, judgement));
  await tellOfChanges(change, { invoices, documents, newRowIds: new Set(newRowIds) });
  return invoices.some(([row, state]) => notices.isAnswered(row.number) && isClosed(row, row) !== isClosed(row, state));
}

/** People decide on documents, and only a document is found under the company that its party now stands for. */
function needsDocument(claim: StoredClaim, { verdictOf }: Judgement<StoredClaim>): boolean {
  const { kind } = verdictOf(claim);
  return kind === "held" || kind === "conflict" || isAliased(claim, claim.read);
}

function* documentStates(
  { stored }: Family,
  judgement: Judgement<StoredClaim>,
): Generator<[DocumentRow, DocumentState]> {
  for (const claim of stored) {
    if (claim.document === null) continue;
    const debt = judgement.debtOf(claim);
    const invoiceId = debt?.claims.includes(claim) && debt.lead !== claim ? liveRowOf(debt).id : null;
    const shown = shownAs(claim, claim.document, judgement, invoiceId);
    yield [claim.document, { ...shown, key_hash: keyHash(claim), likeness: likenessOf(claim) }];
  }
}

/** What `setoff.documents` says. One that people were once asked about stays there, with what became of it. */
function shownAs(
  claim: StoredClaim,
  document: DocumentRow,
  { verdictOf }: Judgement<StoredClaim>,
  invoice_id: number | null,
): Omit<DocumentState, "key_hash" | "likeness"> {
  const { kind, reason } = verdictOf(claim);
  if (kind === "held" || kind === "conflict")
    return { outcome: kind, status: "pending", reason: reason ?? "", invoice_id };
  if (kind !== "no-debt" && (document.outcome === "held" || document.outcome === "conflict")) {
    const decided = kind === "dismissed" && document.status !== "released" ? "dismissed" : "released";
    return { ...document, status: kind === "refused" ? kind : decided, invoice_id: invoice_id ?? document.invoice_id };
  }
  if (kind === "no-debt" || (kind === "refused" && claim.rows.length === 0)) {
    return {
      outcome: "no-debt",
      status: null,
      reason: (document.outcome === "no-debt" && document.reason) || (reason ?? ""),
      invoice_id,
    };
  }
  return { outcome: kind === "duplicate" ? kind : "added", status: null, reason: "", invoice_id };
}
