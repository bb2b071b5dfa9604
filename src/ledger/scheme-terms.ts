import { SCHEME_TERMS, type SchemeTerms } from "../domain/scheme-terms.js";
import type { Journal } from "./journal.js";
import { sql } from "./kysely.js";
import type { Database } from "./store/database.js";

export async function readTerms(db: Database): Promise<SchemeTerms> {
  const { rows } = await sql<{ name: string; value: string }>`select name, value from terms`.execute(db);
  const stored = new Map(rows.map(({ name, value }) => [name, value]));
  const terms = Object.entries(SCHEME_TERMS).map(([name, { standard }]) => [name, stored.get(name) ?? standard]);
  return Object.fromEntries(terms.filter(([, value]) => value !== undefined));
}

/** A term that is set back to its standard has no row, so it does not keep a ledger from counting as empty. */
export async function writeTerms(
  { tx, journal }: { readonly tx: Database; readonly journal: Journal },
  wanted: readonly (readonly [name: string, stored: string | null])[],
): Promise<void> {
  const earlier = await readTerms(tx);
  for (const [name, stored] of wanted) {
    const [before, after] = [earlier[name] ?? null, stored ?? SCHEME_TERMS[name].standard ?? null];
    if (after === before) continue;
    await sql`delete from terms where name = ${name}`.execute(tx);
    if (stored !== null) await sql`insert into terms values (${name}, ${stored})`.execute(tx);
    await journal([{ subject: "term", subjectId: name, before: { value: before }, after: { value: after } }]);
  }
}
