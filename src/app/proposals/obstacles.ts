import { SetoffError } from "../../domain/errors.js";
import { displayAmount, formatAmount } from "../../domain/money.js";
import type { NamedInvoice, StoredProposal } from "../../domain/stored-proposal.js";
import type { Database } from "../../ledger/ledger.js";
import { readPositions } from "../../ledger/proposals/read-lines.js";
import { publishedProposalIds } from "../../ledger/proposals/reservations.js";
import { loadProposalCompanies } from "../../ledger/proposals/snapshot.js";
import { staleInvoices } from "../../ledger/proposals/stale-invoices.js";
import { type CreditTerms, cashRoom, creditRoom, exposureRoom } from "./run/credit-room.js";
import { readRunSettings } from "./run/read-run-settings.js";
import { eligibilityIn } from "./run/run-request.js";

/** A loan beyond a company's limit, or a pay-in beyond its cash. */
interface Excess {
  readonly company: string;
  readonly amount: bigint;
  readonly left: bigint;
}

const COMPANIES_NAMED_MAX = 50;

/** `action` finishes the sentence "it cannot be ...". */
export function requireOpen({ id, status, history }: StoredProposal, action: string): void {
  if (status === "proposed" || status === "published") return;
  const cause = status === "superseded" ? ` ${history.at(-1)?.note}` : "";
  throw new SetoffError(`proposal ${id} is ${status}${cause}, so it cannot be ${action}`, {
    code: "proposal_not_open",
    facts: { proposal_id: id, status },
  });
}

/** Throws, naming them, if invoices, credit or cash no longer allow the proposal. Call it under the ledger's lock. */
export async function requireStillPossible(tx: Database, proposal: StoredProposal, action: string): Promise<void> {
  const { id, currency, rates, financing } = proposal;
  const published = await publishedProposalIds(tx, proposal, id);
  const settings = await readRunSettings(tx, proposal.runId);
  const terms = { currency, rates, settings, published, checkedId: id };
  const stale = await staleInvoices(tx, proposal, published, (owedIn) => eligibilityIn(owedIn, settings));
  const changed = stale.invoices.map((invoice) => `${invoiceText(invoice)}: ${invoice.reason}`);
  const { loans, payIns } = await excessesOf(tx, proposal, terms);
  const [namedLoans, namedPayIns] = [loans, payIns].map((excesses) => excesses.slice(0, COMPANIES_NAMED_MAX));
  const room = await exposureRoom(tx, terms);
  const isOverCap = room !== null && financing > room;
  const [shown, plain] = [displayAmount, formatAmount].map((write) => (amount: bigint) => write(amount, currency));
  const wording =
    (verb: string, source: string) =>
    ({ company, amount, left }: Excess): string =>
      `${company} would ${verb} ${shown(amount)}, with ${shown(left)} of its ${source} left`;
  const obstacles = [
    ...section("Invoices that changed since it was made:", changed, stale.count),
    ...section("Loans that would break a credit limit:", namedLoans.map(wording("borrow", "limit")), loans.length),
    ...section("Pay-ins beyond a company's cash:", namedPayIns.map(wording("pay in", "cash")), payIns.length),
    ...(isOverCap ? [`It would lend ${shown(financing)}, with ${shown(room)} left under the cap on exposure.`] : []),
  ];
  if (obstacles.length === 0) return;
  throw new SetoffError([`proposal ${id} cannot be ${action}, and nothing was changed.`, ...obstacles].join("\n"), {
    code: "proposal_outdated",
    facts: {
      proposal_id: id,
      invoice_count: stale.count,
      invoices: stale.invoices.map(({ invoiceId, ...invoice }) => ({ invoice_id: invoiceId, ...invoice })),
      loan_count: loans.length,
      loans: namedLoans.map(({ company, amount, left }) => ({ company, loan: plain(amount), limit_left: plain(left) })),
      ...(payIns.length > 0 && {
        pay_in_count: payIns.length,
        pay_ins: namedPayIns.map(({ company, amount, left }) => ({
          company,
          pay_in: plain(amount),
          cash_left: plain(left),
        })),
      }),
      ...(isOverCap && { exposure_left: plain(room) }),
    },
  });
}

export function invoiceText({ invoiceId, number, debtor, creditor }: NamedInvoice): string {
  return `${number} (id ${invoiceId}, ${debtor} to ${creditor})`;
}

/** Netting asks for whatever is owed, so nothing bounds its pay-ins. */
async function excessesOf(
  tx: Database,
  proposal: StoredProposal,
  terms: CreditTerms,
): Promise<{ loans: Excess[]; payIns: Excess[] }> {
  if (proposal.netting) return { loans: [], payIns: [] };
  const companies = await loadProposalCompanies(tx, proposal.id);
  const credit = await creditRoom(tx, companies, terms);
  const cash = proposal.payIn > 0n ? await cashRoom(tx, companies, terms) : null;
  const positions = credit || proposal.payIn > 0n ? await readPositions(tx, proposal) : [];
  const indices = new Map(Array.from(companies.companyIds, (companyId, company) => [companyId, company]));
  const beyond = (part: "loan" | "payIn", room: Float64Array | null): Excess[] =>
    positions.flatMap(({ company, companyId, [part]: amount }) => {
      const left = room?.[indices.get(companyId) ?? -1] ?? 0;
      return amount > left ? { company, amount, left: BigInt(left) } : [];
    });
  return { loans: credit ? beyond("loan", credit) : [], payIns: beyond("payIn", cash) };
}

function section(title: string, lines: readonly string[], count: number): string[] {
  if (count === 0) return [];
  const more = count > lines.length ? [`and ${(count - lines.length).toLocaleString("en")} more`] : [];
  return [title, ...[...lines, ...more].map((line) => `  ${line}`)];
}
