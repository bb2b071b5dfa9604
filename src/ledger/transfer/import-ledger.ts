import { isDeepStrictEqual } from "node:util";
import { messageOf, SetoffError } from "../../domain/errors.js";
import type { Change } from "../change-ledger.js";
import { copyChunks } from "../copy-rows.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { applyMigrations, knownMigrations } from "../migrate.js";
import { runScript } from "../store/database.js";
import { countRows, listDependentViews, listForeignKeys, listSequences, listTables } from "./catalogue.js";
import type { Contents, Heading } from "./export-format.js";
import type { ExportReader } from "./export-reader.js";

export interface Imported extends Contents {
  /** The migrations that the file lacked. */
  readonly migrated: readonly string[];
}

/** These have rows in a ledger that nobody has used, or on which a scheduler has only started. */
const FILLED_WHEN_EMPTY = ["ledger", "migrations", "timetable"];
/** What the journal says of users does not count either, since an import through a server needs a user. */
const IS_ABOUT_ACCESS = sql`subject in ('user', 'token', 'approval', 'term')`;

/** Makes an empty ledger the one that the file holds, its id included, and brings that up to date. */
export async function importLedger(change: Change, file: ExportReader, heading: Heading): Promise<Imported> {
  const { tx } = change;
  await requireEmpty(tx);
  await runScript(tx, "create temporary table own_journal on commit drop as select * from journal");
  const isOlder = knownMigrations().some((name) => !heading.migrations.includes(name));
  if (isOlder) await recreateSchema(tx, heading.migrations);
  const rows = await withoutGuards(tx, () => load(change, file)).catch(async (error) => {
    if (!isRefusedData(error)) throw error;
    // Damage shows as a bad row long before the checksum is reached.
    await file.skipRest();
    throw file.invalid(`its rows do not fit its schema (${messageOf(error)})`);
  });
  const migrated = await applyMigrations(tx, knownMigrations());
  await keepOwnJournal(tx);
  const after = { file: file.source, exported_at: heading.exported_at, release: heading.release, migrated };
  await change.journal([{ subject: "ledger", subjectId: heading.ledger_id, before: null, after }]);
  return { heading, rows, migrated };
}

/** Puts what this installation had journalled after the imported entries, so that the making of its users stays known. */
async function keepOwnJournal(tx: Database): Promise<void> {
  const columns = sql`changed_at, actor, authenticated, action, subject, subject_id, before, after, note`;
  await sql`
    with renumbered as materialized (
      select change_id, nextval('change_ids') as new_id from (select distinct change_id from own_journal order by 1) changes)
    insert into journal (change_id, ${columns})
    select new_id, ${columns} from own_journal join renumbered using (change_id) order by id`.execute(tx);
}

/** SQLSTATE classes for a bad value and for a broken constraint. */
function isRefusedData(error: unknown): boolean {
  return error instanceof Error && "code" in error && /^2[23]\w{3}$/.test(String(error.code));
}

async function requireEmpty(tx: Database): Promise<void> {
  const tables = (await listTables(tx)).map(({ name }) => name).filter((name) => !FILLED_WHEN_EMPTY.includes(name));
  // Runs and feeds write outside the ledger's lock.
  await sql`lock table ${sql.join(tables.map((name) => sql.id(name)))} in share mode`.execute(tx);
  const used = tables.map(
    (name) =>
      sql`select ${sql.lit(name)} as name where exists (select from ${sql.id(name)} ${name === "journal" ? sql`where not ${IS_ABOUT_ACCESS}` : sql``})`,
  );
  const found = await sql<{ name: string }>`${sql.join(used, sql` union all `)}`.execute(tx);
  if (found.rows.length === 0) return;
  const names = found.rows.map(({ name }) => name);
  throw new SetoffError(`the ledger is not empty (it has ${names.join(", ")}), so nothing was imported`, {
    code: "ledger_not_empty",
    facts: { tables: names },
  });
}

/** An earlier release's rows go into that release's tables, so that the later migrations see them as in any upgrade. */
async function recreateSchema(tx: Database, migrations: readonly string[]): Promise<void> {
  const views = await listDependentViews(tx);
  if (views.length > 0) {
    throw new SetoffError(
      `an earlier release's export needs the schema made anew, which would drop ${views.join(", ")}`,
      {
        code: "ledger_not_empty",
        facts: { views },
      },
    );
  }
  await runScript(tx, "drop schema setoff, setoff_private cascade");
  await applyMigrations(tx, migrations);
}

/**
 * The rows already show what the triggers did, and come in no order that foreign keys would allow. A table's owner may
 * set both aside, where session_replication_role would take a superuser. Adding the keys again checks them.
 */
async function withoutGuards<Result>(tx: Database, work: () => Promise<Result>): Promise<Result> {
  const [tables, keys] = [await listTables(tx), await listForeignKeys(tx)];
  for (const { table, name } of keys)
    await sql`alter table ${sql.id(table)} drop constraint ${sql.id(name)}`.execute(tx);
  for (const { name } of tables) await sql`alter table ${sql.id(name)} disable trigger user`.execute(tx);
  const result = await work();
  for (const { name } of tables) await sql`alter table ${sql.id(name)} enable trigger user`.execute(tx);
  for (const { table, name, definition } of keys) {
    await sql`alter table ${sql.id(table)} add constraint ${sql.id(name)} ${sql.raw(definition)}`.execute(tx);
  }
  return result;
}

/** A name from the file reaches SQL only once the catalogue has been found to have it. */
async function load({ tx, progress }: Change, file: ExportReader): Promise<Record<string, number>> {
  const tables = new Map((await listTables(tx)).map(({ name, columns }) => [name, columns.toSorted()]));
  const sequences = new Set(await listSequences(tx));
  const counts: Record<string, number> = {};
  const misfit = async (cause: string): Promise<never> => {
    await file.skipRest();
    throw file.invalid(cause);
  };
  for (let entry = await file.nextEntry(); entry !== null; entry = await file.nextEntry()) {
    if ("sequence" in entry) {
      if (!sequences.delete(entry.sequence)) await misfit(`its schema has no sequence ${entry.sequence}`);
      // After a restart, setval is rolled back with the transaction.
      await sql`alter sequence ${sql.id(entry.sequence)} restart`.execute(tx);
      await sql`select setval(quote_ident(${entry.sequence}), ${entry.last_value}::text::bigint, ${entry.is_called})`.execute(
        tx,
      );
      continue;
    }
    const { table, columns, rows } = entry;
    if (!isDeepStrictEqual(tables.get(table), columns.toSorted()))
      await misfit(`its table ${table} differs from its schema`);
    tables.delete(table);
    await sql`truncate ${sql.id(table)}`.execute(tx);
    const chunks = file.rows(rows, (read) => progress(`Importing ${table}`, read, rows));
    await copyChunks(
      tx,
      `"${table}"`,
      columns.map((column) => `"${column}"`),
      chunks,
    );
    counts[table] = await countRows(tx, table);
    if (counts[table] !== rows) await misfit(`its table ${table} gave ${counts[table]} rows instead of ${rows}`);
  }
  const lacking = [...tables.keys(), ...sequences];
  if (lacking.length > 0) throw file.invalid(`it lacks ${lacking.join(", ")}`);
  return counts;
}
