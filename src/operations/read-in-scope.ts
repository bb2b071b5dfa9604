import type { CompanyScope } from "../ledger/access/scope.js";
import type { Database } from "../ledger/ledger.js";
import type { Call } from "./operation.js";

/** Reads from one snapshot. The scope holds a member's companies, and is null for those who may see everything. */
export async function readInScope<Result>(
  { caller, withLedger }: Call,
  read: (tx: Database, scope: CompanyScope | null) => Promise<Result>,
): Promise<Result> {
  const { readScope } = await import("../ledger/access/scope.js");
  const { readLedger } = await import("../ledger/change-ledger.js");
  return withLedger(({ ledger }) => readLedger(ledger, async (tx) => read(tx, await readScope(tx, caller.companies))));
}
