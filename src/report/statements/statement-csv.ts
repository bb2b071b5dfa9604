import type { Account, AccountInvoice } from "../../domain/account.js";
import { transfersOf } from "../../domain/account.js";
import { formatAmount, type Money } from "../../domain/money.js";
import type { ProposalHeading } from "../../domain/report.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";

const HEADER = [
  ...["proposal_id", "status", "company", "entry", "amount", "currency"],
  ...["invoice", "counterparty", "counterparty_name", "issue_date", "due_date", "stays_open"],
];
const BASE_HEADER = ["base_amount", "base_currency"];

/** A row for each invoice, one for the net position, and one for each loan, pay-in or payout. */
export function statementCsv(proposal: ProposalHeading, account: Account): string {
  const { id, status, currency, rates } = proposal;
  const row = (entry: string, money: Money, inBase: bigint, details: CsvRow = []): CsvRow => {
    const cells = [
      id,
      status,
      account.company.id,
      entry,
      formatAmount(money.amount, money.currency),
      money.currency,
      ...details,
    ];
    return [
      ...HEADER.map((_, column) => cells[column] ?? null),
      ...(rates ? [formatAmount(inBase, currency), currency] : []),
    ];
  };
  const invoiceRow = (entry: string, invoice: AccountInvoice, other: "debtor" | "creditor"): CsvRow => {
    const { number, issueDate, dueDate, amount, remaining, own = { amount, currency } } = invoice;
    const party = invoice[other];
    return row(entry, own, amount, [
      number,
      party.id,
      party.name,
      issueDate,
      dueDate,
      formatAmount(remaining, own.currency),
    ]);
  };
  const { position } = account;
  return spreadsheetCsv(rates ? [...HEADER, ...BASE_HEADER] : HEADER, [
    ...account.paid.map((invoice) => invoiceRow("paid", invoice, "creditor")),
    ...account.collected.map((invoice) => invoiceRow("collected", invoice, "debtor")),
    row("net_position", { amount: position, currency }, position),
    ...transfersOf(account, currency).map((transfer) => row(transfer.kind, transfer, transfer.value)),
  ]);
}
