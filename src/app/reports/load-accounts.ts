import { type Account, accountsOf, sumOf } from "../../domain/account.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import { isBalanced } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { findCompanyId } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { readSettledInvoices } from "../../ledger/reports/settled-invoices.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";

/** Every company's account. Refuses unless loans and payouts each add up to the verified financing. */
export async function loadAccounts(tx: Database, { id, settlement, financing }: StoredProposal): Promise<Account[]> {
  const invoices = await readSettledInvoices(tx, id, null);
  const accounts = accountsOf(invoices);
  const positions = accounts.map(({ position }) => position);
  if (!isBalanced(positions, financing) || sumOf(invoices) !== settlement) {
    throw new SetoffError(`the invoices of proposal ${id} do not add up to its totals`, {
      code: "proposal_unbalanced",
      facts: { proposal_id: id },
    });
  }
  return accounts;
}

/** The account of one company, named by any spelling or alias of its id. */
export async function loadAccount(tx: Database, proposalId: number, spelling: string): Promise<Account> {
  const ledgerId = await findCompanyId(tx, canonicalCompanyId(spelling));
  if (ledgerId === null)
    throw new SetoffError(`there is no company ${JSON.stringify(spelling)}`, {
      code: "unknown_company",
      facts: { company: spelling },
    });
  const [companyId] = await companyCodesOf(tx, Int32Array.of(ledgerId));
  const accounts = accountsOf(await readSettledInvoices(tx, proposalId, companyId));
  const account = accounts.find(({ company }) => company.id === companyId);
  if (!account)
    throw new SetoffError(`proposal ${proposalId} settles no invoice of ${JSON.stringify(companyId)}`, {
      code: "not_in_proposal",
      facts: { proposal_id: proposalId, company: companyId },
    });
  return account;
}
