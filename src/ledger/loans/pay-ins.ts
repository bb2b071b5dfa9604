import { formatAmount } from "../../domain/money.js";
import type { PayIn, Receipt } from "../../domain/pay-in.js";
import { type CompanyScope, codeInScope } from "../access/scope.js";
import type { Batch } from "../batches/in-batch.js";
import { copyRows } from "../copy-rows.js";
import { integers } from "../fragments.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";

/** The pay-ins of these proposals, whatever their status. */
export function payInsOf(
  tx: Database,
  proposalIds: Iterable<number>,
  scope: CompanyScope | null = null,
): Promise<PayIn[]> {
  return readPayIns(tx, sql`proposal_id = any (${integers(proposalIds)}) and ${codeInScope(scope, "code")}`);
}

export function outstandingPayIns(tx: Database, scope: CompanyScope | null): Promise<PayIn[]> {
  return readPayIns(tx, sql`status = 'confirmed' and received < due and ${codeInScope(scope, "code")}`);
}

async function readPayIns(tx: Database, condition: RawBuilder<unknown>): Promise<PayIn[]> {
  const { rows } = await sql<PayIn>`
    select proposal_id as "proposalId", status, company_id as "companyId", code as company, reference, currency, due, received
    from pay_ins join companies on companies.id = company_id where ${condition} order by proposal_id, code`.execute(tx);
  return rows;
}

export interface RecordedReceipt extends Receipt {
  readonly batchId: number;
}

export async function receiptsOf(tx: Database, proposalIds: Iterable<number>): Promise<RecordedReceipt[]> {
  const { rows } = await sql<RecordedReceipt>`
    select proposal_id as "proposalId", company_id as "companyId", transaction_id as "transactionId", amount,
      booked_on as "bookedOn", batch_id as "batchId"
    from live_receipts where proposal_id = any (${integers(proposalIds)})`.execute(tx);
  return rows;
}

/** Each receipt comes with its pay-in as it stood just before. */
export async function recordReceipts(
  { tx, id, journal }: Batch,
  receipts: readonly (Receipt & { payIn: PayIn })[],
): Promise<void> {
  await copyRows(
    tx,
    "receipts",
    ["proposal_id", "company_id", "transaction_id", "amount", "booked_on", "batch_id"],
    receipts.map((row) => [row.proposalId, row.companyId, row.transactionId, row.amount, row.bookedOn, id]),
  );
  await journal(
    receipts.map(({ payIn: { proposalId, company, currency, due, received }, amount, transactionId }) => ({
      ...{ subject: "pay-in", subjectId: company, proposalId, note: transactionId },
      before: { outstanding: formatAmount(due - received, currency) },
      after: { outstanding: formatAmount(due - received - amount, currency) },
    })),
  );
}
