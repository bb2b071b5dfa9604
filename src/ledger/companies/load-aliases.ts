import { sql } from "kysely";
import { type Alias, aliasResolver } from "../../domain/admission/aliases.js";
import type { Document } from "../../domain/document.js";
import type { Database } from "../ledger.js";

export async function loadAliases(db: Database): Promise<Alias[]> {
  const { rows } = await sql<Alias>`
    select alias.code, alias.name_key as "nameKey", company.code as company
    from aliases alias join companies company on company.id = alias.company_id`.execute(db);
  return rows;
}

export async function loadAliasResolver(db: Database): Promise<(document: Document) => Document> {
  return aliasResolver(await loadAliases(db));
}
