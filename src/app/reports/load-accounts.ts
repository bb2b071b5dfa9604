import { type Account, accountsOf, sumOf } from "../../domain/account.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import { isBalanced } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { loadAliases, requireCompany } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { readSettledInvoices } from "../../ledger/reports/settled-invoices.js";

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

/** The account of one company, named by any spelling or alias of its id, be it one that was merged since. */
export async function loadAccount(tx: Database, proposalId: number, spelling: string): Promise<Account> {
  const present = await requireCompany(tx, spelling);
  const formerIds = (await loadAliases(tx)).filter(({ company }) => company === present).map(({ code }) => code);
  for (const id of new Set([canonicalCompanyId(spelling), present, ...formerIds])) {
    const account = accountsOf(await readSettledInvoices(tx, proposalId, id)).find(({ company }) => company.id === id);
    if (account) return account;
  }
  throw new SetoffError(`proposal ${proposalId} settles no invoice of ${JSON.stringify(present)}`, {
    code: "not_in_proposal",
    facts: { proposal_id: proposalId, company: present },
  });
}
