import { type Alias, companyResolver } from "../../domain/admission/aliases.js";
import { type BatchSummary, countRead } from "../../domain/admission/batch-summary.js";
import { NoteBook } from "../../domain/admission/note-book.js";
import { rowOf, type StoredClaim } from "../admission/family.js";
import { touchedByResponsesNaming } from "../admission/notices.js";
import { review } from "../admission/review.js";
import { storedClaim } from "../admission/stored-document.js";
import type { Batch } from "../batches/in-batch.js";
import { givenRows } from "../fragments.js";
import { sql } from "../kysely.js";
import { applyWaitingPayments, detachPayments, NAMES_OTHER_PARTIES } from "../payments/match-payments.js";
import { addCompanies } from "./add-companies.js";

/**
 * Replaces the aliases, and judges again every claim that now names other companies. Invoices that move keep what was
 * paid or settled. Returns what became of those that stood or awaited an alias, or null if there were none.
 */
export async function setAliases(
  batch: Batch,
  before: readonly Alias[],
  after: readonly Alias[],
): Promise<BatchSummary | null> {
  const { tx } = batch;
  const [earlier, later] = [before, after].map((aliases) => new Map(aliases.map((alias) => [alias.code, alias])));
  const codes = [...new Set([...earlier.keys(), ...later.keys()])].filter(
    (code) => earlier.get(code)?.company !== later.get(code)?.company,
  );
  if (codes.length === 0) return null;
  const given = givenRows(
    codes.flatMap((code) => later.get(code) ?? []),
    'code text, "nameKey" text, company text',
  );
  await addCompanies(tx, sql`select company as code from ${given}`);
  await sql`delete from aliases where code = any (${codes}::text[])`.execute(tx);
  await sql`
    insert into aliases select given.code, "nameKey", id from ${given} join companies on companies.code = given.company`.execute(
    tx,
  );
  const valuesOf = (alias?: Alias): { company: string; name: string } | null =>
    alias ? { company: alias.company, name: alias.nameKey } : null;
  await batch.journal(
    codes.map((code) => ({
      subject: "alias",
      subjectId: code,
      before: valuesOf(earlier.get(code)),
      after: valuesOf(later.get(code)),
    })),
  );
  const book = new NoteBook();
  // A company that loses an alias may have had its invoices credited or contested by that alias's documents.
  const bereft = codes.flatMap((code) => earlier.get(code)?.company ?? []);
  await review(batch, claimsNaming([...codes, ...bereft]), { book, includes: movedFrom(before) });
  if (bereft.length > 0) await review(batch, await detachPayments(batch, NAMES_OTHER_PARTIES, "unmatched"));
  await applyWaitingPayments(batch);
  const moved = book.summary(batch.id);
  return countRead(moved.counts) > 0 ? moved : null;
}

function claimsNaming(codes: readonly string[]): ReturnType<typeof sql> {
  const named = sql`(select unnest(${codes}::text[]))`;
  const ids = sql`(select id from companies where code in ${named})`;
  return sql`
    select likeness from invoices where status <> 'undone' and (debtor_id in ${ids} or creditor_id in ${ids})
    union all select likeness from set_aside
    where is_claim and not undone and (seller is null or buyer is null or seller in ${named} or buyer in ${named})
    union all ${touchedByResponsesNaming(codes)}`;
}

/** Tells, once for each, the claims that stood or awaited an alias and whose companies have changed. */
function movedFrom(aliases: readonly Alias[]): (claim: StoredClaim) => boolean {
  const resolve = companyResolver(aliases);
  return (claim) => {
    const { seller, buyer } = storedClaim(claim.read, resolve);
    if (seller === claim.seller && buyer === claim.buyer) return false;
    const row = rowOf({ ...claim, seller, buyer });
    if (row) return row.mark !== "replaced" && row.mark !== "refused";
    return claim.document?.status === "pending" && claim.read.awaits_alias === true && claim.doubt === undefined;
  };
}
