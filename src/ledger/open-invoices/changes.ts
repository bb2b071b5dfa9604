import { createHash } from "node:crypto";
import type { InvoiceChange, InvoiceTotals } from "../../domain/open-invoices.js";
import { sql } from "../kysely.js";
import type { Database, Ledger } from "../ledger.js";
import { readPages } from "./read-pages.js";

/**
 * Names this ledger's graph. A restored or copied ledger keeps its id, so the name also depends on where it lives:
 * a staging copy must not write over the graph of its original.
 */
export async function graphKeyOf(ledger: Ledger, home: string): Promise<string> {
  const place = ledger.embedded ? home : await serverPlace(ledger.db);
  return createHash("sha256").update(`${ledger.id} ${place}`).digest("hex").slice(0, 12);
}

async function serverPlace(db: Database): Promise<string> {
  const { rows } = await sql<{ database: string; identifiable: boolean }>`
    select oid::text as database, has_function_privilege('pg_control_system()', 'execute') as identifiable
    from pg_database where datname = current_database()`.execute(db);
  if (!rows[0].identifiable) return rows[0].database;
  const cluster = await sql<{ id: bigint }>`select system_identifier as id from pg_control_system()`.execute(db);
  return `${cluster.rows[0].id} ${rows[0].database}`;
}

export function readCompaniesAfter(tx: Database, lastId: number): AsyncIterable<{ id: number; code: string }[]> {
  return readPages(tx, tx.selectFrom("companies").select(["id", "code"]).where("id", ">", lastId).orderBy("id"));
}

export async function lastInvoiceId(tx: Database): Promise<number> {
  const { rows } = await sql<{ id: number }>`select coalesce(max(id), 0) as id from invoices`.execute(tx);
  return rows[0].id;
}

/** From this many invoices, writing the graph beside Postgres is worth a rebuild if the change fails. */
export const BULK_INVOICES_MIN = 20_000;

export interface IdRange {
  readonly firstId: number;
  readonly lastId: number;
}

/** What a change is about to do to a bulk of invoices. */
export interface Bulk {
  readonly tx: Database;
  /** The ledger's version before the change. */
  readonly version: number;
  /** New invoices, each read as if open at its full amount. Null for known ones: then `read` gives all that changes. */
  readonly arrivals: IdRange | null;
  read(): AsyncIterable<InvoiceChange[]>;
}

/**
 * What a graph needs that is whole up to `version` and holds no invoice above `lastId`. In order of the parties,
 * so that the graph visits a hub once and not once for each page, and a creditor once for each debtor. Of `foreseen`
 * invoices it needs only those that did not stay as they arrived.
 */
export function readChanges(
  tx: Database,
  version: number,
  lastId: number,
  foreseen: IdRange = { firstId: 1, lastId: 0 },
): AsyncIterable<InvoiceChange[]> {
  const query = sql<InvoiceChange>`
    select id, debtor_id as "debtorId", creditor_id as "creditorId", open_amount as amount, currency,
      status = 'open' as open
    from invoices where version > ${version} and (status = 'open' or id <= ${lastId})
      and not (id between ${foreseen.firstId} and ${foreseen.lastId} and status = 'open' and open_amount = amount)
    order by debtor_id, currency, creditor_id`;
  return readPages(tx, query);
}

/** The twin of cypher/totals.cypher. */
export async function openTotals(tx: Database): Promise<InvoiceTotals[]> {
  const { rows } = await sql<{ currency: string; count: bigint; sum: string; checksum: string }>`
    select currency, count(*) as count, sum(open_amount) as sum,
      sum(id * ((open_amount % 2147483647 + 48271::bigint * debtor_id + 16807::bigint * creditor_id) % 2147483647)
        % 2147483647) as checksum
    from invoices where status = 'open' group by currency order by currency`.execute(tx);
  return rows.map((row) => ({ ...row, sum: BigInt(row.sum), checksum: BigInt(row.checksum) }));
}
