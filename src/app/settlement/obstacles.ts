import { SetoffError } from "../../domain/errors.js";
import { displayAmount, formatAmount } from "../../domain/money.js";
import type { NamedInvoice, StoredProposal } from "../../domain/stored-proposal.js";
import type { Database } from "../../ledger/ledger.js";
import { readPositions } from "../../ledger/proposals/read-lines.js";
import { publishedProposalIds } from "../../ledger/proposals/reservations.js";
import { loadProposalCompanies } from "../../ledger/proposals/snapshot.js";
import { staleInvoices } from "../../ledger/proposals/stale-invoices.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";
import { type CreditTerms, creditRoom } from "../proposals/run/credit-room.js";
import { readRunSettings } from "../proposals/run/read-run-settings.js";
import { eligibilityIn } from "../proposals/run/run-request.js";

interface LoanOverLimit {
  readonly company: string;
  readonly loan: bigint;
  readonly left: bigint;
}

const BORROWERS_NAMED_MAX = 50;

/** `action` finishes the sentence "it cannot be ...". */
export function requireOpen({ id, status, history }: StoredProposal, action: string): void {
  if (status === "proposed" || status === "published") return;
  const cause = status === "superseded" ? ` ${history.at(-1)?.note}` : "";
  throw new SetoffError(`proposal ${id} is ${status}${cause}, so it cannot be ${action}`, {
    code: "proposal_not_open",
    facts: { proposal_id: id, status },
  });
}

/** Throws, naming them, if invoices or credit limits no longer allow the proposal. Call it under the ledger's lock. */
export async function requireStillPossible(tx: Database, proposal: StoredProposal, action: string): Promise<void> {
  const { id, currency } = proposal;
  const published = await publishedProposalIds(tx, currency, id);
  const settings = await readRunSettings(tx, proposal.runId);
  const stale = await staleInvoices(tx, id, published, eligibilityIn(currency, settings));
  const changed = stale.invoices.map((invoice) => `${invoiceText(invoice)}: ${invoice.reason}`);
  const overLimit = await loansOverLimit(tx, id, { currency, settings, published });
  const named = overLimit.slice(0, BORROWERS_NAMED_MAX);
  const loanText = ({ company, loan, left }: LoanOverLimit): string =>
    `${company} would borrow ${displayAmount(loan, currency)}, with ${displayAmount(left, currency)} of its limit left`;
  const obstacles = [
    ...section("Invoices that changed since it was made:", changed, stale.count),
    ...section("Loans that would break a credit limit:", named.map(loanText), overLimit.length),
  ];
  if (obstacles.length === 0) return;
  throw new SetoffError([`proposal ${id} cannot be ${action}, and nothing was changed.`, ...obstacles].join("\n"), {
    code: "proposal_outdated",
    facts: {
      proposal_id: id,
      invoice_count: stale.count,
      invoices: stale.invoices.map(({ invoiceId, ...invoice }) => ({ invoice_id: invoiceId, ...invoice })),
      loan_count: overLimit.length,
      loans: named.map(({ company, loan, left }) => ({
        company,
        loan: formatAmount(loan, currency),
        limit_left: formatAmount(left, currency),
      })),
    },
  });
}

export function invoiceText({ invoiceId, number, debtor, creditor }: NamedInvoice): string {
  return `${number} (id ${invoiceId}, ${debtor} to ${creditor})`;
}

async function loansOverLimit(tx: Database, id: number, terms: CreditTerms): Promise<LoanOverLimit[]> {
  const companies = await loadProposalCompanies(tx, id);
  const room = await creditRoom(tx, companies, terms);
  if (!room) return [];
  const roomOf = new Map(Array.from(companies.companyIds, (companyId, company) => [companyId, room[company]]));
  const over = (await readPositions(tx, id))
    .map(({ companyId, netPosition }) => ({ companyId, loan: -netPosition, left: roomOf.get(companyId) ?? 0 }))
    .filter(({ loan, left }) => loan > left);
  const codes = await companyCodesOf(
    tx,
    Int32Array.from(over, ({ companyId }) => companyId),
  );
  return over.map(({ loan, left }, index) => ({ company: codes[index], loan, left: BigInt(left) }));
}

function section(title: string, lines: readonly string[], count: number): string[] {
  if (count === 0) return [];
  const more = count > lines.length ? [`and ${(count - lines.length).toLocaleString("en")} more`] : [];
  return [title, ...[...lines, ...more].map((line) => `  ${line}`)];
}
