import { join } from "node:path";
import { type Account, loansOf, payoutsOf, sumOf, type Transfer } from "../../domain/account.js";
import { localDate } from "../../domain/dates.js";
import { SetoffError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import type { NamedFile } from "../../report/files/write-together.js";
import { companyAccount, type FunderSettings, funderAccount } from "../../report/funder/bank-account.js";
import { type Payment, type PaymentOrder, paymentFile } from "../../report/funder/payment-file.js";
import { transfersCsv, transfersWorkbook } from "../../report/funder/transfer-list.js";
import { statementCsv } from "../../report/statements/statement-csv.js";
import { statementHtml } from "../../report/statements/statement-html.js";
import { statementName } from "../../report/statements/statement-name.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { loadAccount, loadAccounts } from "./load-accounts.js";

export interface ExportRequest {
  readonly proposalId: number;
  readonly funder: FunderSettings;
  /** Today, unless given. */
  readonly executionDate?: string;
}

/** Why there is no payment file. */
export type NoPaymentFile = "not-confirmed" | "no-payouts" | "no-funder-account" | "no-ibans";

/** Files to write together into one folder, in place of its `entries`. */
export interface FileSet {
  readonly entries: readonly string[];
  /** Made as they are taken, which needs no ledger. */
  readonly files: Iterable<NamedFile>;
  /** The entries that the files fill. */
  readonly names: readonly string[];
}

export interface Exported extends FileSet {
  readonly proposal: StoredProposal;
  readonly loans: readonly Transfer[];
  readonly payouts: readonly Transfer[];
  readonly withoutIban: readonly Transfer[];
  readonly order: PaymentOrder | NoPaymentFile;
}

const ENTRIES = {
  statements: "statements",
  csv: "loans-and-payouts.csv",
  workbook: "loans-and-payouts.xlsx",
  withoutIban: "payouts-without-iban.csv",
  payments: "payouts.pain.001.xml",
};

/** Every statement and the funder's files, to replace an earlier export of the same proposal. */
export async function exportProposal(context: Context, request: ExportRequest): Promise<Exported> {
  const { ledger, now, progress } = context;
  const { proposalId, executionDate = localDate(now()) } = request;
  const funder = funderAccount(request.funder);
  progress("Reading the proposal");
  const { proposal, loaded: accounts } = await readWith(context, proposalId, loadAccounts);
  const [loans, payouts] = [loansOf(accounts), payoutsOf(accounts)];
  const { payments, withoutIban } = sortOut(payouts);
  const terms = {
    ledgerId: ledger.id,
    proposalId,
    currency: proposal.currency,
    executionDate,
    createdAt: now(),
    payments,
  };
  const order = obstacleTo(proposal, payments) ?? (funder ? { ...terms, funder } : "no-funder-account");

  const named = (entry: string): string => `proposal-${proposalId}-${entry}`;
  const exported = { proposal, loans, payouts, withoutIban, order } as const;
  const lists = (await funderFiles(exported)).map(([entry, content]): NamedFile => [named(entry), content]);
  if (typeof order !== "string") await recordPaymentFile(context, named(ENTRIES.payments), order);
  function* files(): Generator<NamedFile> {
    yield* lists;
    for (const [index, account] of accounts.entries()) {
      progress("Writing statements", index, accounts.length);
      yield* statementFiles(proposal, account, named(ENTRIES.statements));
    }
  }
  const names = [...(accounts.length > 0 ? [named(ENTRIES.statements)] : []), ...lists.map(([name]) => name)];
  return { ...exported, entries: Object.values(ENTRIES).map(named), files: files(), names };
}

/** One company's statement and nothing of the funder's. */
export async function exportStatement(context: Context, proposalId: number, company: string): Promise<FileSet> {
  const { proposal, loaded: account } = await readWith(context, proposalId, (tx) =>
    loadAccount(tx, proposalId, company),
  );
  const files = statementFiles(proposal, account, ".");
  const names = files.map(([name]) => name);
  return { entries: names, files, names };
}

/** Before the file is written, so that no crash can leave one that a reversal does not know of. */
function recordPaymentFile(
  context: Context,
  name: string,
  { proposalId, currency, payments }: PaymentOrder,
): Promise<void> {
  return change(context, { action: "export", touchesInvoices: false }, async ({ tx, journal }) => {
    const { status } = await readProposal(tx, proposalId);
    if (status !== "confirmed") {
      throw new SetoffError(`proposal ${proposalId} became ${status} during the export, so nothing was written`, {
        code: "proposal_not_open",
        facts: { proposal_id: proposalId, status },
      });
    }
    const after = { payment_file: name, payments: payments.length, total: formatAmount(sumOf(payments), currency) };
    await journal([{ subject: "proposal", subjectId: proposalId, proposalId, before: null, after }]);
  });
}

function readWith<Loaded>(
  { ledger }: Context,
  proposalId: number,
  load: (tx: Database, proposal: StoredProposal) => Promise<Loaded>,
): Promise<{ proposal: StoredProposal; loaded: Loaded }> {
  return readLedger(ledger, async (tx) => {
    const proposal = await readProposal(tx, proposalId);
    return { proposal, loaded: await load(tx, proposal) };
  });
}

async function funderFiles({
  proposal,
  loans,
  payouts,
  withoutIban,
  order,
}: Omit<Exported, keyof FileSet>): Promise<NamedFile[]> {
  const files: NamedFile[] = [
    [ENTRIES.csv, transfersCsv(proposal, [...loans, ...payouts])],
    [ENTRIES.workbook, await transfersWorkbook(proposal, loans, payouts)],
  ];
  if (withoutIban.length > 0) files.push([ENTRIES.withoutIban, transfersCsv(proposal, withoutIban)]);
  if (typeof order !== "string") files.push([ENTRIES.payments, paymentFile(order)]);
  return files;
}

function statementFiles(proposal: StoredProposal, account: Account, folder: string): NamedFile[] {
  const stem = join(folder, statementName(proposal.id, account.company.id));
  return [
    [`${stem}.html`, statementHtml(proposal, account)],
    [`${stem}.csv`, statementCsv(proposal, account)],
  ];
}

function sortOut(payouts: readonly Transfer[]): { payments: Payment[]; withoutIban: Transfer[] } {
  const sorted = { payments: [] as Payment[], withoutIban: [] as Transfer[] };
  for (const payout of payouts) {
    const { company } = payout.account;
    const account = companyAccount(company);
    if (account) sorted.payments.push({ companyId: company.id, account, amount: payout.amount });
    else sorted.withoutIban.push(payout);
  }
  return sorted;
}

/** Until it is confirmed a proposal can still be replaced, and paying on both would pay the same invoices twice. */
function obstacleTo({ status, financing }: StoredProposal, payments: readonly Payment[]): NoPaymentFile | null {
  if (financing === 0n) return "no-payouts";
  if (status !== "confirmed") return "not-confirmed";
  return payments.length === 0 ? "no-ibans" : null;
}
