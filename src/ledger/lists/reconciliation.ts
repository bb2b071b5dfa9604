import { formatAmount, parseAmount } from "../../domain/money.js";
import { AGREEMENTS, type Agreement, type Comparison, type Reconciliation } from "../../domain/reconciliation.js";
import { type CompanyScope, codeInScope } from "../access/scope.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { readPages } from "../open-invoices/read-pages.js";

/** Needs a transaction. */
export async function readReconciliation(tx: Database, scope: CompanyScope | null): Promise<Reconciliation> {
  const query = sql<Comparison>`
    select * from setoff.reconciliation where ${codeInScope(scope, "debtor", "creditor")}
    order by array_position(${[...AGREEMENTS]}::text[], status), creditor, debtor, invoice_id`;
  const totals = new Map<string, { status: Agreement; currency: string; invoices: number; open: bigint }>();
  const invoices: Comparison[] = [];
  for await (const page of readPages(tx, query)) {
    for (const row of page) {
      const { status, currency } = row;
      const total = totals.get(status + currency) ?? { status, currency, invoices: 0, open: 0n };
      totals.set(status + currency, {
        ...total,
        invoices: total.invoices + 1,
        open: total.open + parseAmount(row.open_amount, currency),
      });
      if (status !== "no_side") invoices.push(row);
    }
  }
  return {
    totals: Array.from(totals.values(), ({ open, ...total }) => ({
      ...total,
      open_amount: formatAmount(open, total.currency),
    })),
    invoices,
  };
}
