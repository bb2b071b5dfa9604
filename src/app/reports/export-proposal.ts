import { join } from "node:path";
import { type Account, loansOf, payoutsOf, sumOf, type Transfer } from "../../domain/account.js";
import { localDate } from "../../domain/dates.js";
import { SetoffError, UsageError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { paymentFileExportedAt } from "../../ledger/proposals/unsettle.js";
import type { NamedFile } from "../../report/files/write-together.js";
import { type PaymentParty, sortPayouts, type Unpayable } from "../../report/funder/payees.js";
import { type PaymentOrder, paymentFile } from "../../report/funder/payment-file.js";
import { companiesPaidBy, partAfter, type SentFile } from "../../report/funder/sent-files.js";
import { transfersCsv, transfersWorkbook, unpayableCsv } from "../../report/funder/transfer-list.js";
import { statementCsv } from "../../report/statements/statement-csv.js";
import { statementHtml } from "../../report/statements/statement-html.js";
import { statementName } from "../../report/statements/statement-name.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { loadAccount, loadAccounts } from "./load-accounts.js";
import { type FunderSettings, payingAccount } from "./paying-account.js";

export interface ExportRequest {
  readonly proposalId: number;
  readonly funder: FunderSettings;
  /** Today, unless given. */
  readonly executionDate?: string;
  /** The new payment file holds only the payouts that these lack. */
  readonly sent?: readonly SentFile[];
}

/** Why there is no payment file. */
export type NoPaymentFile =
  "not-confirmed" | "no-payouts" | "no-funder-account" | "no-ibans" | "no-payees" | "all-sent";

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
  /** Each payout is in the order, among those sent, or here. */
  readonly unpayable: readonly (Transfer & { reason: Unpayable })[];
  readonly sent: readonly Transfer[];
  readonly order: PaymentOrder | NoPaymentFile;
  /** Not among `files` or `entries`, since an earlier payment file must never simply be replaced. */
  readonly paymentFiles: readonly (readonly [name: string, text: string])[];
  /** When a payment file was last exported before, into any folder. */
  readonly exportedBefore: Date | "unknown" | null;
}

const ENTRIES = {
  statements: "statements",
  csv: "loans-and-payouts.csv",
  workbook: "loans-and-payouts.xlsx",
  unpayable: "payouts-without-iban.csv",
};

/** Every statement and the funder's files, to replace an earlier export of the same proposal. */
export async function exportProposal(context: Context, request: ExportRequest): Promise<Exported> {
  const { ledger, now, progress } = context;
  const { proposalId, executionDate = localDate(now()) } = request;
  refusePastDate(executionDate, localDate(now()));
  const payer = payingAccount(request.funder);
  progress("Reading the proposal");
  const { proposal, loaded: accounts } = await readWith(context, proposalId, loadAccounts);
  const [loans, payouts] = [loansOf(accounts), payoutsOf(accounts)];
  const terms = { ledgerId: ledger.id, proposalId, currency: proposal.currency, executionDate, createdAt: now() };
  const { order, ...sorted } = orderFor(proposal, payouts, payer, terms, request.sent ?? []);
  const exportedBefore = ["confirmed", "reversed"].includes(proposal.status)
    ? await paymentFileExportedAt(ledger.db, proposalId)
    : null;

  const named = (entry: string): string => `proposal-${proposalId}-${entry}`;
  const exported = { proposal, loans, payouts, ...sorted, order, exportedBefore };
  const lists = (await funderFiles(exported)).map(([entry, content]): NamedFile => [named(entry), content]);
  const paymentFiles: [string, string][] = [];
  if (typeof order !== "string") {
    const name = named(`payouts${order.part ? `-${order.part}` : ""}.pain.001.xml`);
    paymentFiles.push([name, paymentFile(order)]);
    await recordPaymentFile(context, name, order);
  }
  function* files(): Generator<NamedFile> {
    yield* lists;
    for (const [index, account] of accounts.entries()) {
      progress("Writing statements", index, accounts.length);
      yield* statementFiles(proposal, account, named(ENTRIES.statements));
    }
  }
  const names = [...(accounts.length > 0 ? [named(ENTRIES.statements)] : []), ...lists.map(([name]) => name)];
  return { ...exported, entries: Object.values(ENTRIES).map(named), files: files(), names, paymentFiles };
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
  unpayable,
}: Pick<Exported, "proposal" | "loans" | "payouts" | "unpayable">): Promise<NamedFile[]> {
  const files: NamedFile[] = [
    [ENTRIES.csv, transfersCsv(proposal, [...loans, ...payouts])],
    [ENTRIES.workbook, await transfersWorkbook(proposal, loans, payouts)],
  ];
  if (unpayable.length > 0) files.push([ENTRIES.unpayable, unpayableCsv(proposal, unpayable)]);
  return files;
}

function statementFiles(proposal: StoredProposal, account: Account, folder: string): NamedFile[] {
  const stem = join(folder, statementName(proposal.id, account.company.id));
  return [
    [`${stem}.html`, statementHtml(proposal, account)],
    [`${stem}.csv`, statementCsv(proposal, account)],
  ];
}

function refusePastDate(executionDate: string, today: string): void {
  if (executionDate >= today) return;
  throw new UsageError(`the execution date ${executionDate} is in the past: today is ${today}`, {
    code: "execution_date_past",
    facts: { execution_date: executionDate, today },
  });
}

function orderFor(
  { status }: StoredProposal,
  payouts: readonly Transfer[],
  payer: PaymentParty | null,
  terms: Omit<PaymentOrder, "payer" | "payments">,
  sentFiles: readonly SentFile[],
): Pick<Exported, "order" | "sent" | "unpayable"> {
  const idOf = ({ account }: Transfer): string => account.company.id;
  const paid = companiesPaidBy(sentFiles, terms, payouts.map(idOf));
  const due = payouts.filter((payout) => !paid.has(idOf(payout)));
  const { payments, unpayable } = sortPayouts(due, ({ account }) => account.company, terms.currency, payer);
  const orderOrObstacle = (): Exported["order"] => {
    if (payouts.length === 0) return "no-payouts";
    // Until it is confirmed a proposal can still be replaced, and paying on both would pay the same invoices twice.
    if (status !== "confirmed") return "not-confirmed";
    if (due.length === 0) return "all-sent";
    if (payments.length === 0)
      return unpayable.every(({ reason }) => reason === "no-account") ? "no-ibans" : "no-payees";
    if (payer === null) return "no-funder-account";
    return { ...terms, payer, payments, part: paid.size > 0 ? partAfter(paid, terms.currency) : undefined };
  };
  return { order: orderOrObstacle(), unpayable, sent: payouts.filter((payout) => paid.has(idOf(payout))) };
}
