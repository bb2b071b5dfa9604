import { knownMigrations } from "../../ledger/migrate.js";
import type { Context } from "../context.js";

/** Opening the ledger is all it takes. */
export function migrateLedger({ ledger }: Context): { applied: readonly string[]; schema: string } {
  return { applied: ledger.migrated, schema: knownMigrations().at(-1) ?? "" };
}
