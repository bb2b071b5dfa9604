import type { NamedCover } from "../../domain/cover.js";
import type { NamedInvoice, StoredProposal } from "../../domain/stored-proposal.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { readPages } from "../open-invoices/read-pages.js";

/** One invoice of a proposal, beside what the ledger now says of it. */
export interface ProposalLine {
  readonly invoiceId: number;
  /** The invoice's own, which `amount` and `openAmount` are in. */
  readonly currency: string;
  readonly amount: bigint;
  readonly openAmount: bigint;
  /** Null within one currency. */
  readonly baseAmount: bigint | null;
  readonly debtor: string;
  readonly creditor: string;
  readonly number: string;
  readonly debtorId: number;
  readonly creditorId: number;
  /** By all confirmed proposals together, even if that has since passed to a successor. */
  readonly settledInLedger: bigint;
}

/** In invoice order, a page at a time. Needs a transaction. */
export function readLines(tx: Database, proposalId: number): AsyncIterable<ProposalLine[]> {
  const query = sql<ProposalLine>`
    select invoice_id as "invoiceId", line.amount, line.open_amount as "openAmount", debtor, creditor, number,
      currency, base_amount as "baseAmount",
      debtor_id as "debtorId", creditor_id as "creditorId", settled - carried as "settledInLedger"
    from proposal_invoices line left join invoices on invoices.id = line.invoice_id
    where proposal_id = ${proposalId} order by invoice_id`;
  return readPages(tx, query);
}

export interface Position extends NamedCover {
  readonly companyId: number;
  readonly pays: bigint;
}

/** In the order of the ledger's company ids, which never changes. */
export async function readPositions(
  tx: Database,
  { id, currency }: Pick<StoredProposal, "id" | "currency">,
): Promise<Position[]> {
  const rows = await tx
    .selectFrom("proposal_positions")
    .innerJoin("companies", "companies.id", "company_id")
    .select(["company_id as companyId", "code as company", "pays", "net_position as position", "pay_in as payIn"])
    .select(["proposal_positions.settlement_currency as paidIn", "transfer"])
    .where("proposal_id", "=", id)
    .orderBy("company_id")
    .execute();
  return rows.map(({ paidIn, transfer, ...row }) => {
    const { position, payIn } = row;
    const [payout, loan] = position > 0n ? [position, 0n] : [0n, -position - payIn];
    return { ...row, loan, transfer: { amount: transfer ?? payout - payIn, currency: paidIn ?? currency } };
  });
}

/** What was lent, by company id. */
export async function readLoansOf(tx: Database, proposalId: number): Promise<Map<number, bigint>> {
  const loans = tx.selectFrom("loans").select(["company_id", "amount"]).where("proposal_id", "=", proposalId);
  return new Map((await loans.execute()).map((loan) => [loan.company_id, loan.amount]));
}

export async function invoicesNumbered(tx: Database, numbers: readonly string[]): Promise<NamedInvoice[]> {
  if (numbers.length === 0) return [];
  const { rows } = await sql<NamedInvoice>`
    select id as "invoiceId", number, debtor, creditor from setoff.invoices
    where number = any (${numbers}::text[]) order by id`.execute(tx);
  return rows;
}
