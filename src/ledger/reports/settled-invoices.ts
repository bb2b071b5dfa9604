import { type AccountHolder, type AccountInvoice, bareHolder } from "../../domain/account.js";
import { loadHolders } from "../companies/account-holders.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { readPages } from "../open-invoices/read-pages.js";
import { requireContents } from "../proposals/prune.js";

export interface SettledRow extends Omit<AccountInvoice, "debtor" | "creditor" | "own"> {
  readonly currency: string;
  readonly baseAmount: bigint | null;
  readonly debtor: string;
  readonly creditor: string;
}

/** With a company, only its own invoices, which the indexes on debtor and creditor find. */
export function settledInvoicesQuery(proposalId: number, companyId: string | null): RawBuilder<SettledRow> {
  return sql`
    select number, debtor, creditor, issue_date as "issueDate", due_date as "dueDate",
      line.amount, line.open_amount - line.amount as remaining, currency, base_amount as "baseAmount"
    from proposal_invoices line join invoices on invoices.id = line.invoice_id
    where proposal_id = ${proposalId} ${companyId === null ? sql`` : sql`and (debtor = ${companyId} or creditor = ${companyId})`}
    order by invoice_id`;
}

/** Names and bank accounts are today's; the amounts are the proposal's. Needs a transaction. */
export async function readSettledInvoices(
  tx: Database,
  proposalId: number,
  companyId: string | null,
): Promise<AccountInvoice[]> {
  await requireContents(tx, proposalId);
  const parties = new Map<string, AccountHolder>();
  const partyOf = (id: string): AccountHolder => parties.get(id) ?? bareHolder(id);
  const invoices: AccountInvoice[] = [];
  for await (const page of readPages(tx, settledInvoicesQuery(proposalId, companyId))) {
    const unseen = new Set(page.flatMap(({ debtor, creditor }) => [debtor, creditor]).filter((id) => !parties.has(id)));
    for (const party of await loadHolders(tx, unseen)) parties.set(party.id, party);
    for (const { currency, baseAmount, ...row } of page) {
      const invoice = { ...row, debtor: partyOf(row.debtor), creditor: partyOf(row.creditor) };
      invoices.push(
        baseAmount === null ? invoice : { ...invoice, amount: baseAmount, own: { amount: row.amount, currency } },
      );
    }
  }
  return invoices;
}
