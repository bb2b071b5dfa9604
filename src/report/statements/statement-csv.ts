import type { Account, SettledInvoice } from "../../domain/account.js";
import { formatAmount } from "../../domain/money.js";
import type { ProposalHeading } from "../../domain/report.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";
import { outcomeOf } from "./wording.js";

const HEADER = [
  ...["proposal_id", "status", "company", "entry", "amount", "currency"],
  ...["invoice", "counterparty", "counterparty_name", "issue_date", "due_date", "stays_open"],
];

/** A row for each invoice, one for the net position, and one for the loan or payout if there is any. */
export function statementCsv({ id, status, currency }: ProposalHeading, account: Account): string {
  const { company, position } = account;
  const row = (entry: string, amount: bigint, details: CsvRow = []): CsvRow => {
    const cells = [id, status, company.id, entry, formatAmount(amount, currency), currency, ...details];
    return HEADER.map((_, column) => cells[column] ?? null);
  };
  const invoiceRow = (entry: string, invoice: SettledInvoice, other: "debtor" | "creditor"): CsvRow => {
    const { number, issueDate, dueDate, amount, remaining } = invoice;
    const party = invoice[other];
    return row(entry, amount, [number, party.id, party.name, issueDate, dueDate, formatAmount(remaining, currency)]);
  };
  return spreadsheetCsv(HEADER, [
    ...account.paid.map((invoice) => invoiceRow("paid", invoice, "creditor")),
    ...account.collected.map((invoice) => invoiceRow("collected", invoice, "debtor")),
    row("net_position", position),
    ...(position === 0n ? [] : [row(outcomeOf(position), position < 0n ? -position : position)]),
  ]);
}
