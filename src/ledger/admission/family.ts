import type { CompanyResolver } from "../../domain/admission/aliases.js";
import type { Claim, DocumentDecision } from "../../domain/admission/claim.js";
import { keyHash, keyOf, likenessOf } from "../../domain/admission/invoice-key.js";
import type { InvoiceMark } from "../../domain/invoice-status.js";
import { addTo } from "../../domain/multimap.js";
import { givenRows, integers, jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { DOCUMENT_COLUMNS, type StoredDocument, storedClaim } from "./stored-document.js";

/** The columns of an invoice that follow from its family. */
export interface InvoiceState {
  readonly mark: InvoiceMark | null;
  readonly mark_reason: string | null;
  readonly paid: number;
  readonly paid_by_list: number;
  readonly credited: number;
  readonly settled: number;
  readonly carried: number;
  readonly contested: boolean;
  readonly successor_id: number | null;
  readonly document_id: number | null;
  readonly seller_figure: number | null;
  readonly buyer_figure: number | null;
}

export interface StoredInvoice extends StoredDocument, InvoiceState {
  readonly id: number;
  readonly batch_id: number;
  readonly likeness: number;
  readonly given_mark: "disputed" | "cancelled" | null;
  readonly given_reason: string | null;
  readonly has_payments: boolean;
}

/** The columns of a kept document that follow from its family. */
export interface DocumentState {
  readonly outcome: string;
  readonly status: string | null;
  readonly reason: string;
  readonly invoice_id: number | null;
  readonly key_hash: number | null;
  readonly likeness: number | null;
}

export interface DocumentRow extends StoredDocument, DocumentState {
  readonly id: number;
  readonly batch_id: number;
  readonly decision: DocumentDecision | null;
  readonly undone: boolean;
}

/**
 * A claim in the ledger. It is an invoice row alone until more must be kept of it: then it is a document, with a row
 * for each pair of companies that it has stood under. An invoice's parties never change, as proposals rely on them.
 */
export interface StoredClaim extends Claim {
  readonly read: DocumentRow | StoredInvoice;
  readonly document: DocumentRow | null;
  readonly rows: readonly StoredInvoice[];
}

export interface StagedClaim extends Claim {
  readonly read: StoredDocument & { readonly position: number };
}

/** Claims that are closed under all that the rules compare: keys, likeness and credit notes' references. */
export interface Family {
  /** The most senior first. */
  readonly stored: readonly StoredClaim[];
  readonly undoneRows: readonly StoredInvoice[];
  /** In the order in which they were read. */
  readonly staged: readonly StagedClaim[];
}

type Key = Pick<Claim, "seller" | "number">;

/** What the search has yet to look up. */
class PendingLookups {
  readonly #seen = new Set<string | number>();
  keys: Key[] = [];
  likenesses: number[] = [];
  documentIds: number[] = [];

  addKey({ seller, number }: Key): void {
    if (this.#isNew(keyOf({ seller, number }))) this.keys.push({ seller, number });
  }

  addLikeness(likeness: number): void {
    if (this.#isNew(likeness)) this.likenesses.push(likeness);
  }

  addDocument(id: number): void {
    if (this.#isNew(`#${id}`)) this.documentIds.push(id);
  }

  addClaim(claim: Claim): void {
    this.addKey(claim);
    this.addLikeness(likenessOf(claim));
    for (const { number } of claim.corrects ?? []) this.addKey({ seller: claim.seller, number });
  }

  take(): Pick<PendingLookups, "keys" | "likenesses" | "documentIds"> | null {
    const { keys, likenesses, documentIds } = this;
    [this.keys, this.likenesses, this.documentIds] = [[], [], []];
    return keys.length + likenesses.length + documentIds.length > 0 ? { keys, likenesses, documentIds } : null;
  }

  #isNew(token: string | number): boolean {
    return this.#seen.size < this.#seen.add(token).size;
  }
}

/** Loads all that bears on the claims of these likenesses. `withStaged` also searches the temporary table `related`. */
export async function loadFamily(
  tx: Database,
  likenesses: readonly number[],
  resolve: CompanyResolver,
  withStaged: boolean,
): Promise<Family> {
  const frontier = new PendingLookups();
  for (const likeness of likenesses) frontier.addLikeness(likeness);
  const [rows, documents] = [new Map<number, StoredInvoice>(), new Map<number, DocumentRow>()];
  const staged = new Map<number, StagedClaim>();
  for (let step = frontier.take(); step; step = frontier.take()) {
    const found = await findIds(tx, step, withStaged);
    const unseen = (ids: number[], known: Map<number, unknown>): number[] => ids.filter((id) => !known.has(id));
    for (const row of await readInvoices(tx, unseen(found.invoices, rows))) {
      rows.set(row.id, row);
      frontier.addClaim(storedClaim(row, resolve));
      frontier.addKey({ seller: row.seller ?? "", number: row.number });
      if (row.document_id !== null) frontier.addDocument(row.document_id);
    }
    for (const document of await readDocuments(tx, unseen(found.documents, documents))) {
      documents.set(document.id, document);
      frontier.addClaim(storedClaim(document, resolve));
      frontier.addDocument(document.id);
    }
    for (const read of await readStaged(tx, unseen(found.staged, staged))) {
      const claim = { ...storedClaim(read, resolve), read };
      staged.set(read.position, claim);
      frontier.addClaim(claim);
    }
  }
  const allRows = [...rows.values()].sort((one, other) => one.id - other.id);
  const liveRows = allRows.filter(({ mark }) => mark !== "undone");
  return {
    stored: claimsOf(
      liveRows,
      [...documents.values()].filter(({ undone }) => !undone),
      resolve,
    ),
    undoneRows: allRows.filter(({ mark }) => mark === "undone"),
    staged: [...staged.values()].sort((one, other) => one.read.position - other.read.position),
  };
}

function claimsOf(
  rows: readonly StoredInvoice[],
  documents: readonly DocumentRow[],
  resolve: CompanyResolver,
): StoredClaim[] {
  const claimOf = (read: StoredClaim["read"], document: DocumentRow | null, ownRows: StoredInvoice[]): StoredClaim => {
    const isUsed = ownRows.some((row) => row.has_payments || row.settled > row.carried);
    return {
      ...storedClaim(read, resolve),
      decision: document?.decision ?? undefined,
      isUsed,
      isClosed: ownRows.some((row) => isClosed(row, row)),
      read,
      document,
      rows: ownRows,
    };
  };
  const rowsOf = new Map<number | null, StoredInvoice[]>();
  for (const row of rows) addTo(rowsOf, row.document_id, row);
  const claims = [
    ...(rowsOf.get(null) ?? []).map((row) => claimOf(row, null, [row])),
    ...documents.map((document) => claimOf(document, document, rowsOf.get(document.id) ?? [])),
  ];
  const ranked = claims.map((claim) => ({ claim, rank: seniorityOf(claim) }));
  ranked.sort(({ rank: [tier, id] }, { rank: [otherTier, otherId] }) => tier - otherTier || id - otherId);
  return ranked.map(({ claim }) => claim);
}

export function isClosed({ amount }: StoredInvoice, { paid, credited, settled }: InvoiceState): boolean {
  return paid + settled > 0 && paid + credited + settled >= Math.abs(amount ?? 0);
}

/** Whatever was an invoice first stays the invoice, so that an undo gives the earlier state back. */
function seniorityOf(claim: StoredClaim): [tier: number, id: number] {
  const row = rowOf(claim);
  if (row) return [0, row.id];
  if (claim.rows.length > 0) return [1, claim.rows[0].id];
  return [claim.decision === "released" ? 2 : 3, claim.read.id];
}

/** The claim's row under the companies that it now names, if it has one. */
export function rowOf({ rows, seller, buyer }: StoredClaim): StoredInvoice | undefined {
  return rows.find((row) => row.seller === seller && row.buyer === buyer);
}

async function findIds(
  tx: Database,
  { keys, likenesses, documentIds }: NonNullable<ReturnType<PendingLookups["take"]>>,
  withStaged: boolean,
): Promise<Record<"invoices" | "documents" | "staged", number[]>> {
  // Each `offset 0` keeps a look-up on its index, even before statistics have caught up with a bulk load.
  const lookUp = (id: string, table: string, column: string, values: string): ReturnType<typeof sql> => sql`
    select found.id from ${sql.raw(values)} wanted (value),
      lateral (select ${sql.raw(id)} as id from ${sql.raw(table)} ${sql.raw(column)} = wanted.value offset 0) found`;
  const inStaged = sql`${lookUp("position", "related where", "key_hash", "hashes")}
    union ${lookUp("position", "related where", "likeness", "likes")}`;
  const [found] = await jsonRows(
    tx,
    sql<Record<"invoices" | "documents" | "staged", number[]>>`
    with hashes as (select unnest(${integers(keys.map(keyHash))})), kept as (select unnest(${integers(documentIds)})),
    likes as (select unnest(${integers(likenesses)}) union ${lookUp("likeness", "credit_references where", "key_hash", "hashes")})
    select
      array(
        select found.id from ${givenRows(keys, "seller text, number text")}, lateral (
          select id from invoices
          where number = given.number and seller_id = (select id from companies where code = given.seller) offset 0
        ) found
        union ${lookUp("id", "invoices where", "likeness", "likes")}
        union ${lookUp("id", "invoices where", "document_id", "kept")}) as invoices,
      array(
        select * from kept
        union ${lookUp("id", "set_aside where is_claim and", "key_hash", "hashes")}
        union ${lookUp("id", "set_aside where is_claim and", "likeness", "likes")}) as documents,
      ${withStaged ? sql`array(${inStaged})` : sql`'{}'::integer[]`} as staged`,
  );
  return found;
}

export async function readInvoices(tx: Database, ids: readonly number[]): Promise<StoredInvoice[]> {
  if (ids.length === 0) return [];
  return jsonRows(
    tx,
    sql<StoredInvoice>`
    select invoice.id, coalesce(batch_id, 0) as batch_id, coalesce(source, '') as source, place, number, currency,
      (select code from companies where id = seller_id) as seller,
      (select code from companies where id = case when is_credit then creditor_id else debtor_id end) as buyer,
      case when is_credit then -amount else amount end as amount, issue_date, due_date, warning, transmission, corrects,
      numbered_by_day, reported_by, null as seller_name, null as buyer_name, null as doubt, likeness, document_id,
      given_mark, given_reason, mark, mark_reason, paid, paid_by_list, credited, settled, carried, contested,
      successor_id, seller_figure, buyer_figure,
      (select true from payments where invoice_id = invoice.id limit 1) is not null as has_payments
    from invoices invoice where id = any (${integers(ids)})`,
  );
}

export async function readDocuments(tx: Database, ids: readonly number[]): Promise<DocumentRow[]> {
  if (ids.length === 0) return [];
  return jsonRows(
    tx,
    sql<DocumentRow>`
    select id, batch_id, ${sql.raw(DOCUMENT_COLUMNS)}, decision, undone, outcome, status, reason, invoice_id, key_hash, likeness
    from set_aside where id = any (${integers(ids)})`,
  );
}

async function readStaged(tx: Database, positions: readonly number[]): Promise<StagedClaim["read"][]> {
  if (positions.length === 0) return [];
  return jsonRows(
    tx,
    sql`select position, ${sql.raw(DOCUMENT_COLUMNS)} from related where position = any (${integers(positions)})`,
  );
}

/** Makes credit notes findable from the invoices that they name. An entry that is out of date only widens a search. */
export async function indexCredits(tx: Database, claims: readonly Claim[]): Promise<void> {
  const rows = claims.flatMap((claim) =>
    (claim.corrects ?? []).map(({ number }) => ({
      key_hash: keyHash({ seller: claim.seller, number }),
      likeness: likenessOf(claim),
    })),
  );
  if (rows.length === 0) return;
  await sql`
    insert into credit_references select * from ${givenRows(rows, "key_hash integer, likeness integer")}
    on conflict do nothing`.execute(tx);
}
