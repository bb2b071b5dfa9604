import { type Alias, companyResolver } from "../../domain/admission/aliases.js";
import { SET_ASIDE_AS } from "../../domain/admission/batch-summary.js";
import { claimOf, makesClaim } from "../../domain/admission/claim.js";
import { keyHash, likenessOf } from "../../domain/admission/invoice-key.js";
import { noticeIn } from "../../domain/admission/notices.js";
import { screenDocument, storable } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import { type CopyRow, copyChunks, copyLines } from "../copy-rows.js";
import { givenRows } from "../fragments.js";
import { sql } from "../kysely.js";
import { readPages } from "../open-invoices/read-pages.js";
import { type Database, runScript } from "../store/database.js";
import { indexCredits } from "./family.js";
import { DOCUMENT_COLUMN_TYPES, DOCUMENT_COLUMNS, type StoredDocument, storedClaim } from "./stored-document.js";

// An outcome stays null on a claim until the rules have spoken. `needs_rules` says that they must, even if nothing
// else in the ledger is like it. The columns after `notice` are filled in as the batch is admitted.
const CREATE_STAGED = `
  create temporary table staged (
    position integer not null, ${DOCUMENT_COLUMN_TYPES},
    key_hash integer, likeness integer, needs_rules boolean, outcome text, reason text, notice jsonb,
    seller_code text collate "C", buyer_code text collate "C", document_id integer, is_new_document boolean,
    relies_on integer
  )`;
const COPIED = ["position", DOCUMENT_COLUMNS, "key_hash", "likeness", "needs_rules", "outcome", "reason", "notice"];
const AS_READ = companyResolver([]);

/** Documents as whole lines for `stage`. It needs no ledger, so it can run before any lock is taken. */
export function stagingLines(
  batches: AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>,
  isList: boolean,
): AsyncIterable<string> {
  let position = 0;
  async function* rows(): AsyncIterable<CopyRow[]> {
    for await (const batch of batches)
      yield batch.map((document) => rowOf(position++, screenDocument(document), isList));
  }
  return copyLines(rows());
}

/** Fills the temporary table `staged`. */
export async function stage(tx: Database, lines: AsyncIterable<string>): Promise<void> {
  await runScript(tx, CREATE_STAGED);
  await copyChunks(tx, "staged", COPIED, lines);
  await runScript(tx, "analyze staged (position, number, seller, buyer, outcome, key_hash, likeness, transmission)");
}

function rowOf(position: number, document: Document, isList: boolean): CopyRow {
  const { seller, buyer, kind } = document;
  const claim = makesClaim(document, isList) ? claimOf(document, AS_READ) : null;
  const corrects = claim?.corrects?.map(({ number, issueDate }) => ({ number: storable(number), issueDate }));
  const notice = noticeIn(document) ?? document.response ?? null;
  return [
    position,
    storable(document.source),
    storable(document.place),
    document.number,
    seller?.id ?? null,
    storable(seller?.name ?? null),
    buyer?.id ?? null,
    storable(buyer?.name ?? null),
    document.currency,
    document.amount,
    document.issueDate,
    document.dueDate,
    storable(document.warnings?.join("; ") || null),
    document.transmission ?? null,
    corrects ? JSON.stringify(corrects) : null,
    document.numberedByDay ?? null,
    document.reportedBy ?? null,
    isList || null,
    kind === "held" ? storable(document.reason ?? "") : null,
    document.awaitsAlias ?? null,
    document.refused ?? null,
    claim && keyHash(claim),
    claim && likenessOf(claim),
    claim && (isList || kind === "held" || kind === "no-debt" || corrects !== undefined),
    claim ? null : SET_ASIDE_AS[kind as keyof typeof SET_ASIDE_AS],
    claim ? null : storable(document.reason),
    notice && JSON.stringify(notice),
  ];
}

/** Staged rows were hashed as they were read. Those with an aliased party are hashed again as what they stand for. */
export async function resolveStaged(tx: Database, aliases: readonly Alias[]): Promise<void> {
  if (aliases.length === 0) return;
  const resolve = companyResolver(aliases);
  await runScript(tx, "create temporary table resolved (position integer, key_hash integer, likeness integer)");
  const aliased = sql<StoredDocument & { position: number }>`
    select position, ${sql.raw(DOCUMENT_COLUMNS)} from staged
    where outcome is null and (seller is null or buyer is null
      or seller in (select code from aliases) or buyer in (select code from aliases))`;
  for await (const page of readPages(tx, aliased)) {
    const rows = page.map((row) => {
      const claim = storedClaim(row, resolve);
      return { position: row.position, key_hash: keyHash(claim), likeness: likenessOf(claim) };
    });
    await sql`insert into resolved select * from ${givenRows(rows, "position integer, key_hash integer, likeness integer")}`.execute(
      tx,
    );
  }
  await runScript(
    tx,
    `update staged set key_hash = resolved.key_hash, likeness = resolved.likeness, needs_rules = true
     from resolved where resolved.position = staged.position;
     drop table resolved`,
  );
}

/** Makes the staged credit notes findable from the invoices that they name. */
export async function indexStagedCredits(tx: Database, aliases: readonly Alias[]): Promise<void> {
  const resolve = companyResolver(aliases);
  const credits = sql<StoredDocument>`select ${sql.raw(DOCUMENT_COLUMNS)} from staged where corrects is not null`;
  for await (const page of readPages(tx, credits))
    await indexCredits(
      tx,
      page.map((row) => storedClaim(row, resolve)),
    );
}
