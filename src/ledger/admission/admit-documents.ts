import { companyResolver } from "../../domain/admission/aliases.js";
import type { RejectedRow } from "../../domain/admission/import-rows.js";
import { emptyDocument } from "../../domain/document.js";
import type { ListDifferences, ListTerms } from "../../domain/open-items.js";
import { type Batch, relyOn } from "../batches/in-batch.js";
import { loadAliases } from "../companies/resolve.js";
import { sql } from "../kysely.js";
import { listDifferences } from "../lists/differences.js";
import { beginList, recordListings } from "../lists/record-list.js";
import { applyWaitingPayments } from "../payments/match-payments.js";
import { runScript } from "../store/database.js";
import { storeStagedNotices, touchedByNoticesOf } from "./notices.js";
import { review } from "./review.js";
import { sortStaged } from "./sort-staged.js";
import { indexStagedCredits, resolveStaged, stage, stagingLines } from "./staging.js";
import { storeStaged } from "./store-staged.js";

/**
 * Takes documents into the ledger, in this order: stage them, sort them by the rules, store them, review all that they
 * bear on, and try the payments that were waiting. With `list`, they are an open-items list.
 */
export async function admitDocuments(
  batch: Batch,
  lines: AsyncIterable<string>,
  list: ListTerms | null,
): Promise<ListDifferences | null> {
  const { tx } = batch;
  const aliases = await loadAliases(tx);
  const resolve = companyResolver(aliases);
  await stage(tx, lines);
  const lists = list && (await beginList(batch, list, resolve));
  await resolveStaged(tx, aliases);
  await indexStagedCredits(tx, aliases);
  await storeStagedNotices(batch);
  await sortStaged(batch, resolve);
  await storeStaged(batch);
  await relyOn(batch, sql`select relies_on from staged`);
  const listed = lists ? await recordListings(batch, lists, list) : sql`select null::integer`;
  await review(
    batch,
    sql`select likeness from staged where needs_rules and relies_on is null
      union all ${touchedByNoticesOf(batch.id)} union all ${listed}`,
  );
  await runScript(tx, "drop table staged");
  await applyWaitingPayments(batch);
  return list && listDifferences(batch, list);
}

/** Keeps an import's unusable rows beside the unusable documents, and counts them. */
export async function rejectRows(batch: Batch, rows: readonly RejectedRow[]): Promise<void> {
  if (rows.length === 0) return;
  const documents = rows.map(({ source, place, reason }) => ({ ...emptyDocument(source, "error", reason), place }));
  await stage(batch.tx, stagingLines([documents], false));
  await storeStaged(batch);
  await runScript(batch.tx, "drop table staged");
}
