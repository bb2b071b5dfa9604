import writeExcelFile, { type Cell } from "write-excel-file/node";
import { accountFor, sumOf, type Transfer } from "../../domain/account.js";
import { formatAmount } from "../../domain/money.js";
import type { ProposalHeading } from "../../domain/report.js";
import { amountCell, sheetWith, textCell } from "../files/cells.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";
import { statementName } from "../statements/statement-name.js";
import { outcomeOf } from "../statements/wording.js";
import type { Unpayable } from "./payees.js";

const HEADER = [
  "proposal_id",
  "status",
  "kind",
  "company",
  "name",
  "amount",
  "currency",
  "iban",
  "bic",
  "statement",
  "account_number",
  "clearing_code",
];
const COLUMN_WIDTHS = [12, 12, 9, 22, 36, 18, 10, 34, 14, 36, 22, 18];
const AMOUNT_COLUMN = HEADER.indexOf("amount");

export function transfersCsv(proposal: ProposalHeading, transfers: readonly Transfer[]): string {
  return spreadsheetCsv(
    HEADER,
    transfers.map((transfer) => rowOf(proposal, transfer)),
  );
}

/** The payouts that no payment file can hold, each with the reason. */
export function unpayableCsv(
  proposal: ProposalHeading,
  payouts: readonly (Transfer & { reason: Unpayable })[],
): string {
  return spreadsheetCsv(
    [...HEADER, "reason"],
    payouts.map((payout) => [...rowOf(proposal, payout), payout.reason]),
  );
}

/** A sheet of totals, one of loans and one of payouts. */
export function transfersWorkbook(
  proposal: ProposalHeading,
  loans: readonly Transfer[],
  payouts: readonly Transfer[],
): Promise<Uint8Array> {
  const { id, status, currency } = proposal;
  const facts: Cell[][] = [
    ["Proposal", id],
    ["Status", status],
    ["Currency", currency],
    ["Borrowers", loans.length],
    ["Total of loans", amountCell(sumOf(loans), currency)],
    ["Companies paid out", payouts.length],
    ["Total of payouts", amountCell(sumOf(payouts), currency)],
  ];
  const columns = COLUMN_WIDTHS.map((width) => ({ width }));
  return writeExcelFile([
    { sheet: "Summary", data: facts, columns: [{ width: 22 }, { width: 22 }] },
    { sheet: "Loans", data: sheetOf(proposal, loans), columns, stickyRowsCount: 1 },
    { sheet: "Payouts", data: sheetOf(proposal, payouts), columns, stickyRowsCount: 1 },
  ]).toBuffer();
}

function rowOf(
  { id, status, currency }: ProposalHeading,
  { account: { company, position }, amount }: Transfer,
): CsvRow {
  const transfer = [outcomeOf(position), company.id, company.name, formatAmount(amount, currency), currency];
  const { iban = null, bic = null, number = null, clearingCode = null } = accountFor(company, currency) ?? {};
  return [id, status, ...transfer, iban, bic, statementName(id, company.id), number, clearingCode];
}

function sheetOf(proposal: ProposalHeading, transfers: readonly Transfer[]): Cell[][] {
  const rows = transfers.map((transfer) =>
    rowOf(proposal, transfer).map((cell, column) => {
      if (column === AMOUNT_COLUMN) return amountCell(transfer.amount, proposal.currency);
      return typeof cell === "string" ? textCell(cell) : cell;
    }),
  );
  return sheetWith(HEADER, rows);
}
