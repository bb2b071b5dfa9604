import { join } from "node:path";
import { type Account, sumOf, transfersOfKind } from "../../domain/account.js";
import { centreOf } from "../../domain/cover.js";
import { localDate } from "../../domain/dates.js";
import { SetoffError, UsageError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { PayIn } from "../../domain/pay-in.js";
import { onlyLends } from "../../domain/proposal.js";
import type { StatementTerms } from "../../domain/report.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { type CompanyScope, readScope } from "../../ledger/access/scope.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { accountFact } from "../../ledger/companies/fact-names.js";
import type { Database } from "../../ledger/ledger.js";
import { payInsOf } from "../../ledger/loans/pay-ins.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { paymentFileExportedAt } from "../../ledger/proposals/unsettle.js";
import type { NamedFile } from "../../report/files/write-together.js";
import type { PaymentParty } from "../../report/funder/payees.js";
import { paymentFile } from "../../report/funder/payment-file.js";
import type { SentFile } from "../../report/funder/sent-files.js";
import {
  centreCsv,
  type TransferLists,
  transfersCsv,
  transfersWorkbook,
  unpayableCsv,
} from "../../report/funder/transfer-list.js";
import { bookingCsv } from "../../report/statements/booking-csv.js";
import { statementCsv } from "../../report/statements/statement-csv.js";
import { statementHtml } from "../../report/statements/statement-html.js";
import { statementName } from "../../report/statements/statement-name.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { loadAccount, loadAccounts } from "./load-accounts.js";
import { type Payer, type PayerSettings, type PayingAccounts, payingAccounts } from "./paying-account.js";
import { type NamedOrder, type Orders, ordersFor } from "./payment-orders.js";

export interface ExportRequest {
  readonly proposalId: number;
  readonly funder: PayerSettings;
  readonly operator?: PayerSettings;
  readonly terms?: Pick<StatementTerms, "contact" | "objectionsUntil" | "settlementDate">;
  /** Otherwise the settlement date if that is still to come, or today. */
  readonly executionDate?: string;
  /** The new payment files hold only the payouts that these lack. */
  readonly sent?: readonly SentFile[];
}

/** Files to write together into one folder, in place of its `entries`. */
export interface FileSet {
  /** Payment files are not among them, since an earlier one must never simply be replaced. */
  readonly entries: readonly string[];
  /** Made as they are taken, which needs no ledger. Payment files come first. */
  readonly files: Iterable<NamedFile>;
  /** The entries that the files fill. */
  readonly names: readonly string[];
}

export interface Exported extends FileSet, Orders, TransferLists {
  readonly proposal: StoredProposal;
  /** The pay-ins that are due and have not arrived in full. */
  readonly missing: readonly PayIn[];
  /** Whether every statement that asks for a pay-in names an account for it. */
  readonly namesAccounts: boolean;
  /** When a payment file was last exported before, into any folder. */
  readonly exportedBefore: Date | "unknown" | null;
}

const ENTRIES = {
  statements: "statements",
  bookings: "bookings",
  unpayable: "payouts-without-iban.csv",
  centre: "centre.csv",
};

/** Every statement and the operator's files, to replace an earlier export of the same proposal. */
export async function exportProposal(context: Context, request: ExportRequest): Promise<Exported> {
  const { ledger, now, progress } = context;
  const today = localDate(now());
  const { settlementDate = today } = request.terms ?? {};
  const isPast = settlementDate < today;
  const { proposalId, executionDate = isPast ? today : settlementDate } = request;
  refusePastDate(executionDate, today);
  const accountsOfPayer = payersOf(request);
  progress("Reading the proposal");
  const { proposal, loaded } = await readWith(context, proposalId, async (tx, proposal) => ({
    accounts: await loadAccounts(tx, proposal),
    missing: (await payInsOf(tx, [proposalId])).filter(
      ({ status, due, received }) => status === "confirmed" && received < due,
    ),
  }));
  const { accounts, missing } = loaded;
  const [loans, payIns, payouts] = (["loan", "pay_in", "payout"] as const).map((kind) =>
    transfersOfKind(kind, accounts, proposal.currency),
  );
  const payerIn = accountsOfPayer[onlyLends(proposal) ? "funder" : "operator"];
  const sorted = ordersFor(proposal, payouts, {
    ledgerId: ledger.id,
    proposalId,
    executionDate,
    createdAt: now(),
    payerIn,
    sentFiles: request.sent ?? [],
  });
  const exportedBefore = ["confirmed", "reversed"].includes(proposal.status)
    ? await paymentFileExportedAt(ledger.db, proposalId)
    : null;

  const named = (entry: string): string => `proposal-${proposalId}-${entry}`;
  const namesAccounts = payIns.every(({ currency }) => accountsOfPayer.operator(currency) !== null);
  const exported = { proposal, loans, payIns, payouts, missing, namesAccounts, ...sorted, exportedBefore };
  const lists = (await listFiles(exported, accounts)).map(([entry, content]): NamedFile => [named(entry), content]);
  const paymentFiles = sorted.orders.map((order): NamedFile => [order.name, paymentFile(order)]);
  if (sorted.orders.length > 0) await recordPaymentFiles(context, request, sorted.orders);
  const terms = statementTermsOf(request, accountsOfPayer);
  const folders = { statements: named(ENTRIES.statements), bookings: named(ENTRIES.bookings) };
  function* files(): Generator<NamedFile> {
    yield* paymentFiles;
    yield* lists;
    for (const [index, account] of accounts.entries()) {
      progress("Writing statements", index, accounts.length);
      yield* companyFiles(proposal, account, terms, folders);
    }
  }
  const filled =
    accounts.length === 0 ? [] : [folders.statements, ...(proposal.status === "confirmed" ? [folders.bookings] : [])];
  const names = [...filled, ...lists.map(([name]) => name)];
  const entries = [...new Set([...Object.values(ENTRIES).map(named), ...names])];
  return { ...exported, entries, files: files(), names: [...names, ...paymentFiles.map(([name]) => name)] };
}

/** One company's files and nothing of the operator's. */
export async function exportStatement(context: Context, request: ExportRequest, company: string): Promise<FileSet> {
  const { proposal, loaded: account } = await readWith(context, request.proposalId, (tx, proposal, scope) =>
    loadAccount(tx, proposal, company, scope),
  );
  // This export writes no payment file, so the funder's details may be incomplete.
  const funder = request.funder.name && hasAccount(request.funder) ? request.funder : {};
  const terms = statementTermsOf(request, payersOf({ ...request, funder }));
  const files = companyFiles(proposal, account, terms, { statements: ".", bookings: "." });
  const names = files.map(([name]) => name);
  return { entries: [...new Set([...names, bookingName(proposal, account)])], files, names };
}

/** Where only one of the two has an account, it is both funder and operator. */
function payersOf({ funder, operator = {} }: ExportRequest): Record<Payer, PayingAccounts> {
  const [ofFunder, ofOperator] = [payingAccounts("funder", funder), payingAccounts("operator", operator)];
  return { funder: hasAccount(funder) ? ofFunder : ofOperator, operator: hasAccount(operator) ? ofOperator : ofFunder };
}

function hasAccount({ iban, accountNumber, accounts }: PayerSettings): boolean {
  return Boolean(iban || accountNumber || accounts);
}

function statementTermsOf(
  { funder, operator, terms }: ExportRequest,
  payers: Record<Payer, PayingAccounts>,
): StatementTerms {
  const accountFor: StatementTerms["accountFor"] = ({ kind, currency }) => {
    const party = payers[kind === "loan" ? "funder" : "operator"](currency);
    return party && { ...party.account, holder: party.name };
  };
  return { ...terms, operator: operator?.name ?? funder.name, accountFor };
}

/** Before the files are written, so that no crash can leave one that a reversal does not know of. */
function recordPaymentFiles(context: Context, request: ExportRequest, orders: readonly NamedOrder[]): Promise<void> {
  const { proposalId } = request;
  return change(context, { action: "export", touchesInvoices: false }, async ({ tx, journal }) => {
    const { status } = await readProposal(tx, proposalId);
    if (status !== "confirmed") {
      throw new SetoffError(`proposal ${proposalId} became ${status} during the export, so nothing was written`, {
        code: "proposal_not_open",
        facts: { proposal_id: proposalId, status },
      });
    }
    // With no date given it is the day of the export, which may be a later one than that of its approval.
    const execution_date = request.executionDate ?? request.terms?.settlementDate ?? null;
    await journal(
      orders.map(({ name, currency, payer, payments }) => ({
        ...{ subject: "proposal", subjectId: proposalId, proposalId, before: null },
        after: { payment_file: name, payments: payments.length, total: formatAmount(sumOf(payments), currency) },
        shown: {
          ...{ currency, execution_date, from: partyText(payer) },
          payouts: payments.map(
            ({ companyId, payee, amount }) =>
              `${formatAmount(amount, currency)} for ${companyId} to ${partyText(payee)}`,
          ),
        },
      })),
    );
  });
}

function partyText({ name, account }: PaymentParty): string {
  return `${name}, ${accountFact(account)}`;
}

function readWith<Loaded>(
  { ledger, companies }: Context,
  proposalId: number,
  load: (tx: Database, proposal: StoredProposal, scope: CompanyScope | null) => Promise<Loaded>,
): Promise<{ proposal: StoredProposal; loaded: Loaded }> {
  return readLedger(ledger, async (tx) => {
    const scope = await readScope(tx, companies ?? null);
    const proposal = await readProposal(tx, proposalId, scope);
    return { proposal, loaded: await load(tx, proposal, scope) };
  });
}

async function listFiles(
  { proposal, unpayable, ...lists }: Pick<Exported, "proposal" | "unpayable" | keyof TransferLists>,
  accounts: readonly Account[],
): Promise<NamedFile[]> {
  const stem = proposal.netting ? "pay-ins-and-payouts" : "loans-and-payouts";
  const files: NamedFile[] = [
    [`${stem}.csv`, transfersCsv(proposal, [...lists.loans, ...lists.payIns, ...lists.payouts])],
    [`${stem}.xlsx`, await transfersWorkbook(proposal, lists)],
  ];
  if (proposal.rates) files.push([ENTRIES.centre, centreCsv(proposal, centreOf(accounts, proposal.rates))]);
  if (unpayable.length > 0) files.push([ENTRIES.unpayable, unpayableCsv(proposal, unpayable)]);
  return files;
}

/** Only a confirmed proposal has anything to book. */
function companyFiles(
  proposal: StoredProposal,
  account: Account,
  terms: StatementTerms,
  folders: { statements: string; bookings: string },
): NamedFile[] {
  const stem = join(folders.statements, statementName(proposal.id, account.company.id));
  const files: NamedFile[] = [
    [`${stem}.html`, statementHtml(proposal, account, terms)],
    [`${stem}.csv`, statementCsv(proposal, account)],
  ];
  if (proposal.status === "confirmed")
    files.push([join(folders.bookings, bookingName(proposal, account)), bookingCsv(proposal, account, terms)]);
  return files;
}

function bookingName({ id }: StoredProposal, { company }: Account): string {
  return `${statementName(id, company.id).replace("statement", "booking")}.csv`;
}

function refusePastDate(executionDate: string, today: string): void {
  if (executionDate >= today) return;
  throw new UsageError(`the execution date ${executionDate} is in the past: today is ${today}`, {
    code: "execution_date_past",
    facts: { execution_date: executionDate, today },
  });
}
