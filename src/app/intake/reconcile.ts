import type { Reconciliation } from "../../domain/reconciliation.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { requireCompany } from "../../ledger/companies/resolve.js";
import { readReconciliation } from "../../ledger/lists/reconciliation.js";
import type { Context } from "../context.js";

/** Compares what sellers and buyers report, for all companies or for one, named by any spelling or alias. */
export function reconcile({ ledger }: Context, company?: string): Promise<Reconciliation> {
  return readLedger(ledger, async (tx) =>
    readReconciliation(tx, company === undefined ? null : await requireCompany(tx, company)),
  );
}
