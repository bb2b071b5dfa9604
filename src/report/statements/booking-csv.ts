import type { Account, AccountInvoice } from "../../domain/account.js";
import { assert } from "../../domain/errors.js";
import { formatAmount, type Money } from "../../domain/money.js";
import type { ProposalHeading, StatementTerms } from "../../domain/report.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";
import { confirmationDay, noticeNumber } from "./wording.js";

const HEADER = [
  ...["notice", "date", "company", "entry", "account", "debit", "credit", "currency"],
  ...["original_amount", "original_currency", "invoice", "counterparty", "counterparty_name"],
];

/** One double entry, whose other side is the clearing account. */
interface Booking {
  readonly account: "payables" | "receivables" | "loans" | "bank";
  /** In the proposal's currency. Below zero it is a credit. */
  readonly debit: bigint;
  readonly original: Money;
  readonly details?: CsvRow;
}

/** A confirmed proposal as journal entries of two rows each. They leave the clearing account at zero. */
export function bookingCsv(proposal: ProposalHeading, account: Account, { settlementDate }: StatementTerms): string {
  const { currency } = proposal;
  const bookings = bookingsOf(account, currency);
  assert(
    bookings.reduce((sum, { debit }) => sum + debit, 0n) === 0n,
    "a company's bookings leave the clearing account at zero",
  );
  const heading = [noticeNumber(proposal, account), settlementDate ?? confirmationDay(proposal), account.company.id];
  const rows = bookings.flatMap(({ account: name, debit, original, details = [null, null, null] }, index) => {
    const row = (bookedTo: string, amount: bigint): CsvRow => [
      ...[...heading, index + 1, bookedTo],
      ...[amount, -amount].map((side) => formatAmount(side > 0n ? side : 0n, currency)),
      ...[currency, formatAmount(original.amount, original.currency), original.currency, ...details],
    ];
    return [row(name, debit), row("clearing", -debit)];
  });
  return spreadsheetCsv(HEADER, rows);
}

function bookingsOf({ paid, collected, position, loan, payIn, transfer }: Account, currency: string): Booking[] {
  const ofInvoice = (invoice: AccountInvoice, other: "debtor" | "creditor"): Booking => ({
    account: other === "creditor" ? "payables" : "receivables",
    debit: other === "creditor" ? invoice.amount : -invoice.amount,
    original: invoice.own ?? { amount: invoice.amount, currency },
    details: [invoice.number, invoice[other].id, invoice[other].name],
  });
  const moved = { ...transfer, amount: transfer.amount < 0n ? -transfer.amount : transfer.amount };
  const bookings: Booking[] = [
    ...paid.map((invoice) => ofInvoice(invoice, "creditor")),
    ...collected.map((invoice) => ofInvoice(invoice, "debtor")),
    { account: "loans", debit: -loan, original: { amount: loan, currency } },
    { account: "bank", debit: position > 0n ? position : -payIn, original: moved },
  ];
  return bookings.filter(({ debit }) => debit !== 0n);
}
