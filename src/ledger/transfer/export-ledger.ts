import type { Progress } from "../../domain/progress.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { readPages } from "../open-invoices/read-pages.js";
import { runScript } from "../store/database.js";
import { countRows, listSequences, listTables, type StoredTable } from "./catalogue.js";
import { type Contents, type Entry, FORMAT_NAME, FORMAT_VERSION, ROW_MARK, sealed } from "./export-format.js";

const PAGE_ROWS_MAX = 5_000;
const PAGE_BYTES_MAX = 8_000_000;
const ESCAPES = [String.raw`E'\\', E'\\\\'`, ...["t", "n", "r"].map((letter) => `E'\\${letter}', E'\\\\${letter}'`)];
// Values must read back exactly, and rows keep their order, whatever the server's own settings.
const EXACT_TEXT = `
  set local extra_float_digits = 3; set local bytea_output = hex; set local intervalstyle = postgres;
  set local synchronize_seqscans = off`;

/** Hands the whole ledger to `save` as a file's bytes. The transaction must read from one snapshot. */
export async function exportLedger(
  tx: Database,
  about: { readonly release: string; readonly now: Date; readonly progress: Progress },
  save: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<Contents> {
  await runScript(tx, EXACT_TEXT);
  const { rows: found } = await sql<{ ledger_id: string; migrations: string[] }>`
    select id as ledger_id, (select json_agg(name order by name) from migrations) as migrations from ledger`.execute(
    tx,
  );
  const origin = { release: about.release, exported_at: about.now.toISOString(), ...found[0] };
  const heading = { format: FORMAT_NAME, version: FORMAT_VERSION, ...origin } as const;
  const rows: Record<string, number> = {};
  async function* lines(): AsyncIterable<string> {
    yield `${JSON.stringify(heading)}\n`;
    for (const table of await listTables(tx)) {
      rows[table.name] = await countRows(tx, table.name);
      yield entryLine({ table: table.name, columns: [...table.columns], rows: rows[table.name] });
      yield* rowLines(tx, table, (done) => about.progress(`Exporting ${table.name}`, done, rows[table.name]));
    }
    // Sequences ignore the snapshot, so they may be ahead of the rows, but never behind.
    for (const sequence of await listSequences(tx)) {
      const state = await sql<{ last_value: string; is_called: boolean }>`
        select last_value::text, is_called from ${sql.id(sequence)}`.execute(tx);
      yield entryLine({ sequence, ...state.rows[0] });
    }
  }
  await save(sealed(lines()));
  return { heading, rows };
}

function entryLine(entry: Entry): string {
  return `${JSON.stringify(entry)}\n`;
}

/** Through a cursor, because the embedded store can only COPY a table out whole. */
async function* rowLines(tx: Database, table: StoredTable, onProgress: (done: number) => void): AsyncIterable<string> {
  const query = sql<{ line: string }>`
    select ${sql.lit(ROW_MARK)} || array_to_string(array[${sql.join(table.columns.map(escaped))}], E'\\t', E'\\\\N') as line
    from ${sql.id(table.name)}`;
  let done = 0;
  for await (const page of readPages(tx, query, table.hasLongValues ? await rowsThatFit(tx, query) : PAGE_ROWS_MAX)) {
    yield `${page.map(({ line }) => line).join("\n")}\n`;
    done += page.length;
    onProgress(done);
  }
}

/** A column in COPY's text format. */
function escaped(column: string): RawBuilder<string> {
  return ESCAPES.reduce(
    (text, replacement) => sql`replace(${text}, ${sql.raw(replacement)})`,
    sql<string>`${sql.id(column)}::text collate "C"`,
  );
}

async function rowsThatFit(tx: Database, lines: RawBuilder<unknown>): Promise<number> {
  const { rows } = await sql<{ longest: number }>`
    select coalesce(max(octet_length(line)), 1) as longest from (${lines}) lines`.execute(tx);
  return Math.min(PAGE_ROWS_MAX, Math.ceil(PAGE_BYTES_MAX / rows[0].longest));
}
