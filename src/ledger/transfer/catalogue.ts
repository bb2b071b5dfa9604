// What a ledger consists of, as Postgres itself lists it, so that a new table or column moves with no change here.
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface StoredTable {
  readonly name: string;
  /** Without the generated ones, which Postgres works out again. */
  readonly columns: readonly string[];
  /** Whether it has values too long for a page, so that a few rows may fill much memory. */
  readonly hasLongValues: boolean;
}

export interface ForeignKey {
  readonly table: string;
  readonly name: string;
  readonly definition: string;
}

const IS_OURS = sql`relnamespace = 'setoff_private'::regnamespace`;

export async function listTables(tx: Database): Promise<StoredTable[]> {
  const { rows } = await sql<StoredTable>`
    select relname::text as name,
      (select json_agg(attname order by attnum) from pg_attribute
       where attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = '') as columns,
      coalesce(pg_relation_size(nullif(reltoastrelid, 0)) > 0, false) as "hasLongValues"
    from pg_class where ${IS_OURS} and relkind = 'r' order by relname`.execute(tx);
  return rows;
}

/** Those of identity columns too. */
export async function listSequences(tx: Database): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select relname::text as name from pg_class where ${IS_OURS} and relkind = 'S' order by relname`.execute(tx);
  return rows.map(({ name }) => name);
}

export async function listForeignKeys(tx: Database): Promise<ForeignKey[]> {
  const { rows } = await sql<ForeignKey>`
    select relname::text as table, conname::text as name, pg_get_constraintdef(pg_constraint.oid) as definition
    from pg_constraint join pg_class on pg_class.oid = conrelid where ${IS_OURS} and contype = 'f'`.execute(tx);
  return rows;
}

/** The views that somebody has built on the ledger's in other schemas. */
export async function listDependentViews(tx: Database): Promise<string[]> {
  const ours = sql`('setoff'::regnamespace, 'setoff_private'::regnamespace)`;
  const { rows } = await sql<{ name: string }>`
    select distinct dependent.oid::regclass::text as name
    from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and pg_rewrite.oid = objid
    join pg_class dependent on dependent.oid = ev_class
    join pg_class used on refclassid = 'pg_class'::regclass and used.oid = refobjid
    where used.relnamespace in ${ours} and dependent.relnamespace not in ${ours} order by 1`.execute(tx);
  return rows.map(({ name }) => name);
}

export async function countRows(tx: Database, table: string): Promise<number> {
  const { rows } = await sql<{ count: bigint }>`select count(*) from ${sql.id(table)}`.execute(tx);
  return Number(rows[0].count);
}
