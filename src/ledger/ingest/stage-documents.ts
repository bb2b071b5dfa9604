import { SET_ASIDE_AS } from "../../domain/admission/batch-summary.js";
import { refusalIn } from "../../domain/admission/refusal.js";
import { isDebt, screenDocument, storable } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import { loadAliasResolver } from "../companies/load-aliases.js";
import { type CopyRow, copyRows } from "../copy-rows.js";
import { type Database, runScript } from "../store/database.js";

export type DocumentBatches = AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>;

/** What `staged` and `set_aside` both keep of a document. */
export const DOCUMENT_COLUMNS = [
  ...["source", "place", "number", "seller", "seller_name", "buyer", "buyer_name", "currency", "amount"],
  ...["issue_date", "due_date", "warning", "transmission", "corrects"],
];
const VERDICT_COLUMNS = ["outcome", "reason", "awaits_alias", "refused", "refuses_transmission", "refuses_number"];

// A null outcome is a debt or credit that nothing has yet spoken against. Rows that were not read in this batch but
// brought back from set_aside have negative positions.
const CREATE_STAGED = `
  create temporary table staged (
    position integer not null, invoice_id integer, amount bigint, issue_date date, due_date date,
    number text collate "C", seller text collate "C", buyer text collate "C", currency text collate "C",
    source text not null, place text, seller_name text, buyer_name text, warning text, transmission text collate "C",
    corrects jsonb, outcome text, reason text, awaits_alias boolean, refused boolean,
    refuses_transmission text collate "C", refuses_number text collate "C"
  )`;

/** What was seen on the way, which lets a plain table skip the passes that could find nothing in it. */
export interface Staging {
  count: number;
  hasNames: boolean;
  hasTransmissions: boolean;
}

/** Streams the documents into the temporary table `staged`. */
export async function stageDocuments(tx: Database, batches: DocumentBatches): Promise<Staging> {
  const resolveAliases = await loadAliasResolver(tx);
  const staging: Staging = { count: 0, hasNames: false, hasTransmissions: false };
  const stage = (read: Document): CopyRow => {
    const document = screenDocument(resolveAliases(read));
    staging.hasNames ||= Boolean(document.seller?.name ?? document.buyer?.name);
    staging.hasTransmissions ||= Boolean(document.transmission ?? document.refuses ?? document.refused);
    return rowOf(staging.count++, document);
  };
  async function* rows(): AsyncIterable<CopyRow[]> {
    for await (const batch of batches) yield batch.map(stage);
  }
  await runScript(tx, CREATE_STAGED);
  await copyRows(tx, "staged", ["position", ...DOCUMENT_COLUMNS, ...VERDICT_COLUMNS], rows());
  await runScript(tx, "analyze staged (position, number, seller, buyer, outcome, transmission, corrects, warning)");
  return staging;
}

function rowOf(position: number, document: Document): CopyRow {
  const { seller, buyer, amount, corrects } = document;
  const refusal = refusalIn(document);
  const references = (amount ?? 0n) < 0n && corrects?.length ? corrects : null;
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
    amount,
    document.issueDate,
    document.dueDate,
    storable(document.warnings?.join("; ") || null),
    document.transmission ?? null,
    references && JSON.stringify(references.map(({ number, issueDate }) => ({ number: storable(number), issueDate }))),
    isDebt(document) ? null : SET_ASIDE_AS[document.kind as keyof typeof SET_ASIDE_AS],
    storable(document.reason),
    document.awaitsAlias ?? null,
    document.refused ?? null,
    refusal?.transmission ?? null,
    refusal?.number ?? null,
  ];
}
