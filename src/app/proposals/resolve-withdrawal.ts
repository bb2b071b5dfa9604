import { canonicalCompanyId } from "../../domain/company-id.js";
import { type ErrorFacts, SetoffError } from "../../domain/errors.js";
import type { LedgerNetwork } from "../../domain/open-invoices.js";
import type { NamedInvoice, WithdrawalCause } from "../../domain/stored-proposal.js";
import { findCompanyIds } from "../../ledger/companies/resolve.js";
import type { Database } from "../../ledger/ledger.js";
import { invoicesNumbered } from "../../ledger/proposals/read-lines.js";
import { invoiceText } from "./obstacles.js";

/** What to take out of a proposal, as people name it. */
export interface Withdrawal {
  readonly id: number;
  readonly invoiceNumbers?: readonly string[];
  readonly invoiceIds?: readonly number[];
  readonly companies?: readonly string[];
  readonly note?: string;
}

const RIVALS_NAMED_MAX = 10;

/** The ledger id of each invoice that the withdrawal names. A name that fits none, or several, is an error. */
export async function resolveWithdrawal(
  tx: Database,
  { id, invoiceNumbers = [], invoiceIds = [], companies = [] }: Withdrawal,
  snapshot: LedgerNetwork,
): Promise<Map<number, WithdrawalCause>> {
  const causes = new Map<number, WithdrawalCause>();
  const considered = new Set(snapshot.invoiceIds);
  const unknown = (what: string, named: ErrorFacts): SetoffError =>
    new SetoffError(`${what} is not among those that proposal ${id} chose from, or was withdrawn already`, {
      code: "not_in_proposal",
      facts: { proposal_id: id, ...named },
    });
  const codes = companies.map(canonicalCompanyId);
  const companyIds = await findCompanyIds(tx, codes);
  for (const code of codes) {
    const dealings = invoicesOfCompany(snapshot, companyIds.get(code));
    if (dealings.length === 0) throw unknown(`company ${code}`, { company: code });
    for (const invoiceId of dealings) causes.set(invoiceId, "company");
  }
  const numbered = (await invoicesNumbered(tx, invoiceNumbers)).filter(({ invoiceId }) => considered.has(invoiceId));
  for (const number of invoiceNumbers) {
    const matches = numbered.filter((invoice) => invoice.number === number);
    if (matches.length === 0) throw unknown(`invoice ${number}`, { number });
    if (matches.length > 1) throw ambiguous(number, matches);
    causes.set(matches[0].invoiceId, "invoice");
  }
  for (const invoiceId of invoiceIds) {
    if (!considered.has(invoiceId)) throw unknown(`invoice id ${invoiceId}`, { invoice_id: invoiceId });
    causes.set(invoiceId, "invoice");
  }
  return causes;
}

function invoicesOfCompany({ network, invoiceIds, companyIds }: LedgerNetwork, companyId?: number): Int32Array {
  const company = companyId === undefined ? -1 : companyIds.indexOf(companyId);
  return invoiceIds.filter(
    (_, invoice) => network.debtor[invoice] === company || network.creditor[invoice] === company,
  );
}

function ambiguous(number: string, matches: readonly NamedInvoice[]): SetoffError {
  const choices = matches.slice(0, RIVALS_NAMED_MAX).map((invoice) => `\n  ${invoiceText(invoice)}`);
  return new SetoffError(`${matches.length} invoices have the number ${number}${choices.join("")}`, {
    code: "ambiguous_withdrawal",
    facts: { number, invoice_ids: matches.map(({ invoiceId }) => invoiceId) },
  });
}
