import writeExcelFile, { type Cell } from "write-excel-file/node";
import { sumOf, type Transfer } from "../../domain/account.js";
import { currencyExponent } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import type { ProposalHeading } from "../../domain/report.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";
import { statementName } from "../statements/statement-name.js";
import { outcomeOf } from "../statements/wording.js";

const HEADER = ["proposal_id", "status", "kind", "company", "name", "amount", "currency", "iban", "bic", "statement"];
const COLUMN_WIDTHS = [12, 12, 9, 22, 36, 18, 10, 34, 14, 36];
const AMOUNT_COLUMN = HEADER.indexOf("amount");

// A spreadsheet's own limits: the rows of a sheet, and the fifteen digits of a number.
const SHEET_ROWS_MAX = 1_048_576;
const EXACT_BELOW = 10n ** 15n;

export function transfersCsv(proposal: ProposalHeading, transfers: readonly Transfer[]): string {
  return spreadsheetCsv(
    HEADER,
    transfers.map((transfer) => rowOf(proposal, transfer)),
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
  return [id, status, ...transfer, company.iban, company.bic, statementName(id, company.id)];
}

function sheetOf(proposal: ProposalHeading, transfers: readonly Transfer[]): Cell[][] {
  if (transfers.length >= SHEET_ROWS_MAX)
    throw new SetoffError("there are more companies than a worksheet has rows", { code: "too_many_rows" });
  const rows = transfers.map((transfer) =>
    rowOf(proposal, transfer).map((cell, column) => {
      if (column === AMOUNT_COLUMN) return amountCell(transfer.amount, proposal.currency);
      return typeof cell === "string" ? textCell(cell) : cell;
    }),
  );
  return [HEADER.map((value) => ({ value, fontWeight: "bold" })), ...rows];
}

/** The text format keeps it from turning into a formula when edited. Excel reads `_x0041_` as an escape. */
function textCell(text: string): Cell {
  return { type: String, format: "@", value: text.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_") };
}

function amountCell(minor: bigint, currency: string): Cell {
  const decimal = formatAmount(minor, currency);
  if (minor >= EXACT_BELOW) return textCell(decimal);
  return { type: Number, value: Number(decimal), format: `#,##${(0).toFixed(currencyExponent(currency))}` };
}
