import { type CompanyScope, readScope } from "../ledger/access/scope.js";
import { readLedger } from "../ledger/change-ledger.js";
import type { Database } from "../ledger/ledger.js";
import type { Call } from "./operation.js";

/** Reads from one snapshot. The scope holds a member's companies, and is null for those who may see everything. */
export function readInScope<Result>(
  { caller, withLedger }: Call,
  read: (tx: Database, scope: CompanyScope | null) => Promise<Result>,
): Promise<Result> {
  return withLedger(({ ledger }) => readLedger(ledger, async (tx) => read(tx, await readScope(tx, caller.companies))));
}
