import { sql } from "kysely";
import type { Change } from "../change-ledger.js";
import { undoCredits } from "./apply-credits.js";

/** Retires invoices that nobody has paid or settled. Their numbers and their credit notes pass to their successors. */
export async function replaceInvoices(change: Change, ids: readonly number[], reason: string): Promise<void> {
  if (ids.length === 0) return;
  await undoCredits(change, ids, ids);
  await sql`
    update invoices set mark = 'replaced', mark_reason = ${reason}, version = ${change.version}
    where id = any(${ids}::integer[])`.execute(change.tx);
}
