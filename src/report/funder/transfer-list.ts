import writeExcelFile, { type Cell } from "write-excel-file/node";
import { accountFor, type Transfer, totalValue } from "../../domain/account.js";
import type { Centre } from "../../domain/cover.js";
import { formatAmount } from "../../domain/money.js";
import type { ProposalHeading } from "../../domain/report.js";
import { amountCell, sheetWith, textCell } from "../files/cells.js";
import { type CsvRow, spreadsheetCsv } from "../files/csv.js";
import { statementName } from "../statements/statement-name.js";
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

export interface TransferLists {
  readonly loans: readonly Transfer[];
  readonly payIns: readonly Transfer[];
  readonly payouts: readonly Transfer[];
}

/** A sheet of totals in the proposal's currency, and one for each kind of transfer that the proposal can have. */
export function transfersWorkbook(
  proposal: ProposalHeading,
  { loans, payIns, payouts }: TransferLists,
): Promise<Uint8Array> {
  const { id, status, currency, netting } = proposal;
  const lists = [
    ...(netting ? [] : [{ sheet: "Loans", who: "Borrowers", transfers: loans }]),
    { sheet: "Payouts", who: "Companies paid out", transfers: payouts },
    ...(netting || payIns.length > 0 ? [{ sheet: "Pay-ins", who: "Companies paying in", transfers: payIns }] : []),
  ];
  const facts: Cell[][] = [
    ["Proposal", id],
    ["Status", status],
    ["Currency", currency],
    ...lists.flatMap(({ sheet, who, transfers }) => [
      [who, transfers.length],
      [`Total of ${sheet.toLowerCase()}`, amountCell(totalValue(transfers), currency)],
    ]),
  ];
  const columns = COLUMN_WIDTHS.map((width) => ({ width }));
  return writeExcelFile([
    { sheet: "Summary", data: facts, columns: [{ width: 22 }, { width: 22 }] },
    ...lists.map(({ sheet, transfers }) => ({
      sheet,
      data: sheetOf(proposal, transfers),
      columns,
      stickyRowsCount: 1,
    })),
  ]).toBuffer();
}

/** What the centre buys of each currency, or below zero sells. The values sum to zero with the last row's. */
export function centreCsv({ id, currency: base, netting }: ProposalHeading, { lines, rounding }: Centre): string {
  const figures = ["pay_ins", ...(netting ? [] : ["loans"]), "payouts", "buys"];
  const rows = lines.map(({ currency, payIns, loans, payouts, buys, value }) => {
    const amounts = [payIns, ...(netting ? [] : [loans]), payouts, buys].map((amount) =>
      formatAmount(amount, currency),
    );
    return [id, currency, ...amounts, formatAmount(value, base), base];
  });
  return spreadsheetCsv(
    ["proposal_id", "line", ...figures, "value", "base_currency"],
    [...rows, [id, "rounding", ...figures.map(() => null), formatAmount(rounding, base), base]],
  );
}

function rowOf({ id, status }: ProposalHeading, { kind, account: { company }, amount, currency }: Transfer): CsvRow {
  const transfer = [kind, company.id, company.name, formatAmount(amount, currency), currency];
  const { iban = null, bic = null, number = null, clearingCode = null } = accountFor(company, currency) ?? {};
  return [id, status, ...transfer, iban, bic, statementName(id, company.id), number, clearingCode];
}

function sheetOf(proposal: ProposalHeading, transfers: readonly Transfer[]): Cell[][] {
  const rows = transfers.map((transfer) =>
    rowOf(proposal, transfer).map((cell, column) => {
      if (column === AMOUNT_COLUMN) return amountCell(transfer.amount, transfer.currency);
      return typeof cell === "string" ? textCell(cell) : cell;
    }),
  );
  return sheetWith(HEADER, rows);
}
