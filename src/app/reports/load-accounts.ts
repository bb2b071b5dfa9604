import { type Account, type AccountTerms, accountsOf, sumOf } from "../../domain/account.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import { isBalanced } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { type CompanyScope, requireCompanyIn } from "../../ledger/access/scope.js";
import { loadAliases } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { readPositions } from "../../ledger/proposals/read-lines.js";
import { readSettledInvoices } from "../../ledger/reports/settled-invoices.js";

/** Every company's account. Refuses unless loans and pay-ins together, and payouts, add up to the verified figures. */
export async function loadAccounts(tx: Database, proposal: StoredProposal): Promise<Account[]> {
  const invoices = await readSettledInvoices(tx, proposal.id, null);
  const accounts = accountsOf(invoices, await loadTerms(tx, proposal));
  const positions = accounts.map(({ position }) => position);
  const payIn = accounts.reduce((sum, account) => sum + account.payIn, 0n);
  if (!isBalanced(positions, proposal) || payIn !== proposal.payIn || sumOf(invoices) !== proposal.settlement)
    throw unbalanced(proposal.id);
  return accounts;
}

/** The account of one company, named by any spelling or alias of its id, be it one that was merged since. */
export async function loadAccount(
  tx: Database,
  proposal: StoredProposal,
  spelling: string,
  scope: CompanyScope | null,
): Promise<Account> {
  const proposalId = proposal.id;
  const present = await requireCompanyIn(tx, scope, spelling);
  const formerIds = (await loadAliases(tx)).filter(({ company }) => company === present).map(({ code }) => code);
  for (const id of new Set([canonicalCompanyId(spelling), present, ...formerIds])) {
    const invoices = await readSettledInvoices(tx, proposalId, id);
    if (invoices.length === 0) continue;
    const account = accountsOf(invoices, await loadTerms(tx, proposal, id)).find(({ company }) => company.id === id);
    if (account) return account;
  }
  throw new SetoffError(`proposal ${proposalId} settles no invoice of ${JSON.stringify(present)}`, {
    code: "not_in_proposal",
    facts: { proposal_id: proposalId, company: present },
  });
}

/** Checks each position against the invoices, or with `only` that company's, since the others' are then not all read. */
async function loadTerms(
  tx: Database,
  proposal: StoredProposal,
  only?: string,
): Promise<(company: string, position: bigint) => AccountTerms> {
  const positions = await readPositions(tx, proposal);
  const rows = new Map(positions.map((row, index) => [row.company, { ...row, serial: index + 1 }]));
  return (company, position) => {
    const row = rows.get(company);
    if (!row || (company === (only ?? company) && row.position !== position)) throw unbalanced(proposal.id);
    return row;
  };
}

function unbalanced(id: number): SetoffError {
  return new SetoffError(`the invoices of proposal ${id} do not add up to its totals`, {
    code: "proposal_unbalanced",
    facts: { proposal_id: id },
  });
}
