import { sql } from "kysely";
import { SCHEME_TERMS, type SchemeTerms, type TermName } from "../domain/scheme-terms.js";
import type { Journal } from "./journal.js";
import type { Database } from "./store/database.js";

export async function readTerms(db: Database): Promise<SchemeTerms> {
  const { rows } = await sql<{ name: string; value: string }>`select name, value from terms`.execute(db);
  const standards = Object.entries(SCHEME_TERMS).map(([name, { standard }]) => [name, standard]);
  return Object.fromEntries([...standards, ...rows.map(({ name, value }) => [name, value])]);
}

/** A term that is set back to its standard has no row, so it does not keep a ledger from counting as empty. */
export async function writeTerms(
  { tx, journal }: { readonly tx: Database; readonly journal: Journal },
  wanted: readonly (readonly [TermName, string])[],
): Promise<void> {
  const earlier = await readTerms(tx);
  for (const [name, value] of wanted) {
    if (value === earlier[name]) continue;
    await sql`delete from terms where name = ${name}`.execute(tx);
    if (value !== SCHEME_TERMS[name].standard) await sql`insert into terms values (${name}, ${value})`.execute(tx);
    await journal([{ subject: "term", subjectId: name, before: { value: earlier[name] }, after: { value } }]);
  }
}
