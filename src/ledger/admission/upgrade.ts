import { companyResolver } from "../../domain/admission/aliases.js";
import { keyHash, likenessOf } from "../../domain/admission/invoice-key.js";
import type { Change } from "../change-ledger.js";
import { loadResolver } from "../companies/resolve.js";
import { givenRows } from "../fragments.js";
import { sql } from "../kysely.js";
import { readPages } from "../open-invoices/read-pages.js";
import { indexCredits, readDocuments, readInvoices } from "./family.js";
import { review } from "./review.js";
import { storedClaim } from "./stored-document.js";

/**
 * Finishes the upgrade of an earlier release's ledger, with what SQL cannot do: it indexes the claims, and reviews
 * those that a refusal or a conflict touches, since the rules for them have been corrected.
 */
export async function reviewReleasedData(change: Change): Promise<void> {
  const { tx } = change;
  if ((await sql`update ledger set reviewed = true where not reviewed returning 1`.execute(tx)).rows.length === 0)
    return;
  change.progress("Upgrading the ledger");
  const tables = [
    { table: "invoices", claims: sql`true`, read: readInvoices, resolve: companyResolver([]), more: sql`` },
    {
      table: "set_aside",
      claims: sql`is_claim`,
      read: readDocuments,
      resolve: await loadResolver(tx),
      more: sql`, key_hash = given.key_hash`,
    },
  ];
  for (const { table, claims, read, resolve, more } of tables) {
    for await (const page of readPages(tx, sql<{ id: number }>`select id from ${sql.id(table)} where ${claims}`)) {
      const stored = (
        await read(
          tx,
          page.map(({ id }) => id),
        )
      ).map((row) => ({ id: row.id, ...storedClaim(row, resolve) }));
      const rows = stored.map((claim) => ({ id: claim.id, key_hash: keyHash(claim), likeness: likenessOf(claim) }));
      await sql`
        update ${sql.id(table)} target set likeness = given.likeness ${more}
        from ${givenRows(rows, "id integer, key_hash integer, likeness integer")} where target.id = given.id`.execute(
        tx,
      );
      await indexCredits(tx, stored);
    }
  }
  await review(
    change,
    sql`select likeness from invoices where mark = 'refused'
      union all select likeness from set_aside where is_claim and (outcome = 'no-debt' or status in ('pending', 'refused'))`,
  );
}
