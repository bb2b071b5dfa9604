import type { Account } from "../../domain/account.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { countedCompanies, grouped, unbroken } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { statementLink } from "./statement-link.js";

/** The page holds this many rows. The script adds the rest on request, since a network may have 100,000. */
const ROWS_SHOWN_MAX = 100;

interface TextColumn extends PrintedColumn<Account> {
  readonly cell: (account: Account) => string;
}

export function positionsSection(report: Report): Markup | null {
  const { accounts, proposal } = report;
  if (accounts.length === 0) return null;
  const columns = [
    { title: "Company", cell: ({ company }: Account) => statementLink(company) },
    ...figureColumns(report),
  ];
  const more = markup`<button type="button" id="more-positions">Show more</button> <small id="positions-shown">The largest ${ROWS_SHOWN_MAX} of ${countedCompanies(accounts.length)}.</small>`;
  return markup`<p>What each company collects less what it pays, in ${proposal.currency}, the largest first.</p>
${table("Net positions", columns, bySize(accounts).slice(0, ROWS_SHOWN_MAX))}${accounts.length > ROWS_SHOWN_MAX && more}`;
}

/** The rows that the page does not hold: each an account, and the text of its figures. */
export function furtherPositions(report: Report): [Account, string[]][] {
  const columns = figureColumns(report);
  return bySize(report.accounts)
    .slice(ROWS_SHOWN_MAX)
    .map((account) => [account, columns.map(({ cell }) => cell(account))]);
}

function bySize(accounts: readonly Account[]): Account[] {
  const size = ({ position }: Account): bigint => (position < 0n ? -position : position);
  return accounts.toSorted((one, other) => Number(size(other) - size(one)));
}

function figureColumns({ proposal }: Report): TextColumn[] {
  const { currency, financing, payIn, rates } = proposal;
  const ifAny = (amount: bigint, paidIn: string): string =>
    amount > 0n ? (rates ? unbroken : grouped)(amount, paidIn) : "";
  const columns: (TextColumn | false)[] = [
    { title: "Net position", kind: "number", cell: ({ position }) => grouped(position, currency) },
    financing > 0n && { title: "Borrows", kind: "number", cell: ({ loan }) => ifAny(loan, currency) },
    payIn > 0n && {
      title: "Pays in",
      kind: "number",
      cell: ({ transfer }) => ifAny(-transfer.amount, transfer.currency),
    },
    { title: "Is paid", kind: "number", cell: ({ transfer }) => ifAny(transfer.amount, transfer.currency) },
  ];
  return columns.filter((column) => column !== false);
}
