import { withLedger } from "../../ledger/ledger.js";
import { knownMigrations } from "../../ledger/migrate.js";
import type { StoreSettings } from "../settings.js";

/** Opening the ledger is all it takes. */
export function migrateLedger(settings: StoreSettings): Promise<{ applied: readonly string[]; schema: string }> {
  return withLedger(settings, async ({ migrated }) => ({ applied: migrated, schema: knownMigrations().at(-1) ?? "" }));
}
